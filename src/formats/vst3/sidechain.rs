//! How the sidechain is offered to a host. Two hosts would break their users' older work if it were
//! offered in the usual way.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Offer {
    /// A second input bus.
    #[default]
    StereoBus,
    /// Ardour 7 gives a track one instance, and so two outputs, if it has no more channels than the
    /// plugin has inputs of any kind. With a stereo sidechain a quad track would lose its rear.
    MonoBus,
    /// Two more channels in the main input. DawDreamer's `set_bus` refuses any
    /// plugin with a second input bus.
    ExtraChannels,
}

impl Offer {
    pub fn for_host(name: &str) -> Self {
        match name {
            name if name.contains("dawdreamer") => Self::ExtraChannels,
            name if super::host::is_ardour(name) => Self::MonoBus,
            _ => Self::default(),
        }
    }
}
