//! The same filter in f32, on `biquad`, on `fundsp` and by hand, each in its fastest forms.
//!
//! All run both channels and both sections in one loop, with their state in locals, so that the
//! four recursions overlap. While the cutoff moves they glide by one multiplication a sample, and
//! share one tangent between sections and channels wherever their interface allows.

use std::f32::consts::PI;
use std::hint::black_box;

use biquad::{Biquad as _, Coefficients, DirectForm1, DirectForm2Transposed};
use fearless_simd::dispatch;
use fundsp::biquad::{Biquad, BiquadCoefs};
use fundsp::biquad_bank::BiquadBank;
use fundsp::prelude32::{AudioNode, lowpass_hz};
use fundsp::wide::f32x8;

use crate::ramped;
use crate::timing::{BLOCK, CUTOFF_HZ, Contender, DAMPING, Filter, LEVEL, RATE_HZ, sweep};

/// k, β1 and β2 of each section.
type Design = [[f32; 3]; 2];

#[inline(always)]
fn design(cutoff_hz: f32) -> Design {
    let g = (cutoff_hz * (PI / RATE_HZ)).tan();
    DAMPING.map(|r| {
        let scale = 1.0 / (1.0 + r * g + g * g);
        [g * g * scale, 2.0 * (g * g - 1.0) * scale, (1.0 - r * g + g * g) * scale]
    })
}

/// A stereo filter of two sections.
trait Peer: Clone + 'static {
    const NAME: &str;
    fn new() -> Self;
    fn tune(&mut self, cutoff_hz: f32);
    fn tick(&mut self, frame: [f32; 2]) -> [f32; 2];
}

#[derive(Clone)]
struct Plain {
    design: Design,
    state: [[[f32; 2]; 2]; 2],
}

impl Peer for Plain {
    const NAME: &str = "Plain f32 transposed direct form";

    fn new() -> Self {
        Self { design: Design::default(), state: Default::default() }
    }

    #[inline(always)]
    fn tune(&mut self, cutoff_hz: f32) {
        self.design = design(cutoff_hz);
    }

    #[inline(always)]
    fn tick(&mut self, mut frame: [f32; 2]) -> [f32; 2] {
        for ([k, beta1, beta2], [s1, s2]) in self.design.into_iter().zip(&mut self.state) {
            for side in 0..2 {
                // Ordered so that the feedback path is one multiplication and two additions.
                let x = k * frame[side];
                let y = x + s1[side];
                s1[side] = (x + x + s2[side]) - beta1 * y;
                s2[side] = x - beta2 * y;
                frame[side] = y;
            }
        }
        frame
    }
}

/// Makes a peer of a library's single biquad, from how to make, tune and run one.
macro_rules! peer_of_sections {
    ($peer:ident($section:ty), $name:literal, $new:expr, $tune:expr, $run:expr) => {
        #[derive(Clone)]
        struct $peer([[$section; 2]; 2]);

        impl Peer for $peer {
            const NAME: &str = $name;

            fn new() -> Self {
                Self([[$new, $new], [$new, $new]])
            }

            #[inline(always)]
            fn tune(&mut self, cutoff_hz: f32) {
                for (pair, section) in self.0.iter_mut().zip(design(cutoff_hz)) {
                    pair.iter_mut().for_each(|filter| $tune(filter, section));
                }
            }

            #[inline(always)]
            fn tick(&mut self, frame: [f32; 2]) -> [f32; 2] {
                self.0
                    .iter_mut()
                    .fold(frame, |[l, r], [left, right]| [$run(left, l), $run(right, r)])
            }
        }
    };
}

#[inline(always)]
fn for_biquad([k, a1, a2]: [f32; 3]) -> Coefficients<f32> {
    Coefficients { a1, a2, b0: k, b1: 2.0 * k, b2: k }
}

peer_of_sections!(
    BiquadDirect(DirectForm1<f32>),
    "biquad, DirectForm1",
    DirectForm1::new(for_biquad([0.0; 3])),
    |filter: &mut DirectForm1<f32>, section| filter.update_coefficients(for_biquad(section)),
    DirectForm1::run
);

peer_of_sections!(
    BiquadTransposed(DirectForm2Transposed<f32>),
    "biquad, DirectForm2Transposed",
    DirectForm2Transposed::new(for_biquad([0.0; 3])),
    |filter: &mut DirectForm2Transposed<f32>, section| filter
        .update_coefficients(for_biquad(section)),
    DirectForm2Transposed::run
);

peer_of_sections!(
    FundspBiquad(Biquad<f32>),
    "fundsp, Biquad",
    Biquad::new(),
    |filter: &mut Biquad<f32>, [k, a1, a2]: [f32; 3]| filter.set_coefs(BiquadCoefs::arbitrary(
        a1,
        a2,
        k,
        2.0 * k,
        k
    )),
    Biquad::filter_mono
);

/// One vector bank a section, with the channels in its first two lanes.
#[derive(Clone)]
struct FundspBank([BiquadBank<f32x8>; 2]);

impl Peer for FundspBank {
    const NAME: &str = "fundsp, BiquadBank";

    fn new() -> Self {
        Self([BiquadBank::new(), BiquadBank::new()])
    }

    #[inline(always)]
    fn tune(&mut self, cutoff_hz: f32) {
        for (bank, section) in self.0.iter_mut().zip(design(cutoff_hz)) {
            let [k, a1, a2] = section.map(f32x8::splat);
            bank.set_coefs(BiquadCoefs::arbitrary(a1, a2, k, k + k, k));
        }
    }

    #[inline(always)]
    fn tick(&mut self, [left, right]: [f32; 2]) -> [f32; 2] {
        let lanes = self
            .0
            .iter_mut()
            .fold([left, right, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0].into(), |lanes, bank| {
                bank.tick(&lanes)
            });
        [lanes[0], lanes[1]]
    }
}

type Svf = fundsp::svf::FixedSvf<f32, fundsp::svf::LowpassMode<f32>>;

#[derive(Clone)]
struct FundspSvf([[Svf; 2]; 2]);

impl Peer for FundspSvf {
    const NAME: &str = "fundsp, state-variable lowpass";

    fn new() -> Self {
        Self(DAMPING.map(|r| {
            let mut filter = lowpass_hz(CUTOFF_HZ, 1.0 / r).0;
            filter.set_sample_rate(RATE_HZ.into());
            [filter.clone(), filter]
        }))
    }

    #[inline(always)]
    fn tune(&mut self, cutoff_hz: f32) {
        self.0.as_flattened_mut().iter_mut().for_each(|filter| filter.set_cutoff(cutoff_hz));
    }

    #[inline(always)]
    fn tick(&mut self, frame: [f32; 2]) -> [f32; 2] {
        self.0
            .iter_mut()
            .fold(frame, |[l, r], [left, right]| [left.filter_mono(l), right.filter_mono(r)])
    }
}

/// The loop is compiled for the best instruction set that the processor has, as Butterknife's are.
#[inline(always)]
fn run<P: Peer>(peer: &mut P, buffer: &mut [&mut [f32]], mut before_frame: impl FnMut(&mut P)) {
    let [left, right] = buffer else { unreachable!() };
    dispatch!(*LEVEL, _simd => {
        let mut local = peer.clone();
        for (left, right) in left.iter_mut().zip(right.iter_mut()) {
            before_frame(&mut local);
            [*left, *right] = local.tick([*left, *right]);
        }
        *peer = local;
    });
}

fn resting<P: Peer>() -> (&'static str, Filter) {
    let mut peer = P::new();
    peer.tune(black_box(CUTOFF_HZ));
    (P::NAME, Box::new(move |buffer| run(&mut peer, buffer, |_| ())))
}

/// Glides across each block to the cutoff that `next_hz` gives.
fn gliding<P: Peer>(mut next_hz: impl FnMut() -> f32 + 'static) -> (&'static str, Filter) {
    let (mut peer, mut cutoff_hz) = (P::new(), CUTOFF_HZ);
    let filter = move |buffer: &mut [&mut [f32]]| {
        let ratio = (next_hz() / cutoff_hz).powf(1.0 / BLOCK as f32);
        let mut hz = cutoff_hz;
        run(&mut peer, buffer, |peer| {
            hz *= ratio;
            peer.tune(hz);
        });
        cutoff_hz = hz;
    };
    (P::NAME, Box::new(filter))
}

macro_rules! each_peer {
    ($make:ident($($argument:expr)?)) => {
        vec![
            $make::<Plain>($($argument)?),
            $make::<BiquadDirect>($($argument)?),
            $make::<BiquadTransposed>($($argument)?),
            $make::<FundspBiquad>($($argument)?),
            $make::<FundspBank>($($argument)?),
            $make::<FundspSvf>($($argument)?),
        ]
    };
}

pub fn at_rest() -> Vec<(&'static str, Filter)> {
    let mut peers = each_peer!(resting());
    peers.push(ramped::resting());
    peers
}

pub fn moving() -> Vec<(&'static str, Filter)> {
    let sweep_hz = || {
        let mut frame = 0;
        move || {
            frame += BLOCK;
            20.0 * 1000f32.powf(sweep(frame) as f32)
        }
    };
    let mut peers = each_peer!(gliding(sweep_hz()));
    peers.push(ramped::gliding(sweep_hz()));
    peers
}

/// Every peer, fixed and retuned, must null against Butterknife as far as f32 allows.
pub fn check_responses(ours: Contender) {
    let output = |filter| Contender::new(filter).run(0, BLOCK).0.concat();
    let expected = output(ours.filter);
    let gliding = each_peer!(gliding(|| CUTOFF_HZ));
    for (name, filter) in
        at_rest().into_iter().chain(gliding).chain([ramped::gliding(|| CUTOFF_HZ)])
    {
        let error =
            output(filter).iter().zip(&expected).map(|(a, b)| (a - b).abs()).max_by(f32::total_cmp);
        assert!(error.is_some_and(|error| error < 1e-4), "{name} differs by {error:?}");
    }
}

/// fundsp's Moog ladder in stereo, at rest or retuned every sample.
pub fn ladder(is_moving: bool) -> Filter {
    let mut sides = [(); 2].map(|()| {
        let mut ladder = fundsp::prelude32::moog_hz(CUTOFF_HZ, 0.5).0;
        ladder.set_sample_rate(RATE_HZ.into());
        ladder
    });
    let mut frame = 0;
    Box::new(move |buffer| {
        let [left, right] = buffer else { unreachable!() };
        let [from, to] =
            [frame, frame + BLOCK].map(|frame| 20.0 * 1000f32.powf(sweep(frame) as f32));
        let (mut hz, ratio) = (from, (to / from).powf(1.0 / BLOCK as f32));
        frame += BLOCK;
        for (left, right) in left.iter_mut().zip(right.iter_mut()) {
            hz *= ratio;
            for (ladder, sample) in sides.iter_mut().zip([left, right]) {
                if is_moving {
                    ladder.set_cutoff_q(hz, 0.5);
                }
                *sample = ladder.filter_mono(*sample);
            }
        }
    })
}
