//! The order in which the kernel at rest visits its sections and frames.

use std::ops::Range;

use crate::dsp::run::MAX_RUN;

/// How many frames each section runs behind the one before it.
const LAG: usize = 4;

/// A cascade that can be advanced one section by one frame.
pub trait Sections {
    fn step<const I: usize>(&mut self, frame: usize);
}

/// Steps each of `N` sections through `span`, every frame after the section before.
///
/// Taking one frame through all sections makes a chain of dependent operations longer than a
/// processor looks ahead. Staggered, each section's input is ready before it is needed.
#[inline(always)]
pub fn run<const N: usize>(sections: &mut impl Sections, span: Range<usize>) {
    // Evaluates `$body` with the constant `I` set to each section in turn.
    macro_rules! each_section {
        ($body:expr) => { each_section!($body; 0 1 2 3) };
        ($body:expr; $($index:literal)*) => { $({ const I: usize = $index; if I < N { $body } })* };
    }
    let Range { start, end } = span;
    let lead = (N - 1) * LAG;
    each_section!(for frame in start..end.min(start + lead - I * LAG) {
        sections.step::<I>(frame)
    });
    // Several frames a turn spare the compiler from shuffling the delays between registers.
    let turns = (end - start).saturating_sub(lead) / LAG;
    for turn in 0..turns {
        // The `min` changes nothing, but proves every index below to be in bounds.
        let last = (start + turn * LAG).min(MAX_RUN - lead - LAG);
        for offset in 0..LAG {
            each_section!(sections.step::<I>(last + offset + (lead - I * LAG)));
        }
    }
    each_section!(for frame in start + turns * LAG + lead - I * LAG..end {
        sections.step::<I>(frame)
    });
}
