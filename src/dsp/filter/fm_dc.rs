//! A signal that modulates its own filter makes DC, which this takes away while FM is on.
//!
//! That DC changes with every note, and a single blocker would let its drift through, so there are two.

use num_complex::Complex64;

use crate::blocks::{Curve, DcBlocker, MAX_PAIRS, Run, Tracks};

#[derive(Default)]
pub struct FmDcBlocker {
    /// `None` while it is out of the path.
    blockers: Option<[[DcBlocker; 2]; MAX_PAIRS]>,
    output: Box<Tracks>,
}

impl FmDcBlocker {
    pub fn reset(&mut self) {
        self.blockers = None;
    }

    pub fn is_silent(&self) -> bool {
        self.blockers.iter().flatten().flatten().all(DcBlocker::is_silent)
    }

    /// `presence` fades it in, on its way in and on its way out.
    #[inline(never)]
    pub fn process(&mut self, run: &Run, presence: &Curve, input: &Tracks) -> &Tracks {
        let step = DcBlocker::step(DcBlocker::CORNER_HZ, run.rate_hz);
        let pairs = self.blockers.get_or_insert_default().iter_mut().take(run.pairs.len());
        for (blockers, (input, output)) in pairs.zip(input.iter().zip(&mut *self.output)) {
            for (n, output) in output.0[..run.frames].iter_mut().enumerate() {
                let presence = presence.at(n);
                *output = input.0[n];
                for blocker in blockers.iter_mut() {
                    let dc = blocker.follow(output.map(|x| presence * x), step, run.leak.at(n));
                    *output = [output[0] - presence * dc[0], output[1] - presence * dc[1]];
                }
            }
            blockers.iter_mut().for_each(DcBlocker::settle);
        }
        &self.output
    }

    /// `angle` is in radians a frame.
    pub fn response(presence: f64, rate_hz: f64, angle: f64) -> Complex64 {
        let dc = DcBlocker::low_pass_response(DcBlocker::CORNER_HZ, rate_hz, angle);
        (1.0 - presence * presence * dc).powu(2)
    }

    /// The frames in which what it holds falls by so many nepers. Two in series take longer than one.
    pub fn tail_frames(nepers: f64, rate_hz: f64) -> f64 {
        DcBlocker::tail_frames(DcBlocker::CORNER_HZ, nepers + 4.0, rate_hz)
    }
}
