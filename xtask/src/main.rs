//! The commands are a library so that the demo's build counts their dependencies in, as the tests' does.
//! Otherwise cargo would build some that they share with the plugin twice.

fn main() -> anyhow::Result<()> {
    xtask::main()
}
