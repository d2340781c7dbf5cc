//! Butterknife as a program of its own, on JACK, ALSA, Core Audio or WASAPI.

use std::process::ExitCode;

fn main() -> ExitCode {
    if nice_plug::nice_export_standalone::<butterknife::Butterknife>() {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}
