//! MPE's zones and bend ranges, as a controller announces them in registered parameters (RPNs).

pub const CHANNELS: usize = 16;

const DATA: u8 = 6;
const DATA_FINE: u8 = 38;
const NRPN_FINE: u8 = 98;
const NRPN: u8 = 99;
const RPN_FINE: u8 = 100;
const RPN: u8 = 101;
pub const CONTROLLERS: [u8; 6] = [DATA, DATA_FINE, NRPN_FINE, NRPN, RPN_FINE, RPN];

const BEND_SENSITIVITY: [u8; 2] = [0, 0];
const MPE_CONFIGURATION: [u8; 2] = [0, 6];
const NO_PARAMETER: [u8; 2] = [127; 2];

/// The managers' channels, counted from 0.
const LOWER: usize = 0;
const UPPER: usize = CHANNELS - 1;

const MAX_RANGE_SEMITONES: f64 = 96.0;

#[derive(Clone, Copy)]
pub struct Zones {
    /// The parameter that each channel's data is for.
    selected: [[u8; 2]; CHANNELS],
    /// How many channels below the last are its members. All others belong to the first.
    upper_members: usize,
    /// By each zone's manager: its own range in semitones, and that of its members.
    manager_ranges: [Option<f64>; CHANNELS],
    member_ranges: [Option<f64>; CHANNELS],
}

impl Default for Zones {
    fn default() -> Self {
        Self {
            selected: [NO_PARAMETER; _],
            upper_members: 0,
            manager_ranges: [None; _],
            member_ranges: [None; _],
        }
    }
}

impl Zones {
    /// The channel whose wheel bends the whole zone that `channel` lies in.
    pub fn manager_of(&self, channel: usize) -> usize {
        if self.upper_members > 0 && channel + self.upper_members >= UPPER { UPPER } else { LOWER }
    }

    /// In semitones, if the controller has announced one.
    pub fn range_of(&self, channel: usize) -> Option<f64> {
        let manager = self.manager_of(channel);
        if channel == manager { self.manager_ranges[manager] } else { self.member_ranges[manager] }
    }

    pub fn forget_manager_ranges(&mut self) {
        self.manager_ranges = [None; _];
    }

    pub fn forget_member_ranges(&mut self) {
        self.member_ranges = [None; _];
    }

    /// `controller` is one of [`CONTROLLERS`].
    pub fn hear(&mut self, channel: usize, controller: u8, value: u8) {
        match (controller, self.selected[channel]) {
            (RPN, _) => self.selected[channel][0] = value,
            (RPN_FINE, _) => self.selected[channel][1] = value,
            (NRPN | NRPN_FINE, _) => self.selected[channel] = NO_PARAMETER,
            (DATA, BEND_SENSITIVITY) => self.set_range(channel, value.into()),
            (DATA_FINE, BEND_SENSITIVITY) if let Some(range) = self.range_of(channel) => {
                self.set_range(channel, range.floor() + f64::from(value.min(99)) / 100.0);
            }
            (DATA, MPE_CONFIGURATION) => self.configure(channel, usize::from(value).min(UPPER)),
            _ => {}
        }
    }

    fn set_range(&mut self, channel: usize, semitones: f64) {
        let manager = self.manager_of(channel);
        let ranges =
            if channel == manager { &mut self.manager_ranges } else { &mut self.member_ranges };
        ranges[manager] = Some(semitones.min(MAX_RANGE_SEMITONES));
    }

    /// A new zone takes its channels from the other, and starts without ranges of its own.
    fn configure(&mut self, manager: usize, members: usize) {
        self.upper_members = match manager {
            UPPER => members,
            LOWER if members > 0 => self.upper_members.min((UPPER - 1).saturating_sub(members)),
            _ => self.upper_members,
        };
        (self.manager_ranges[manager], self.member_ranges[manager]) = (None, None);
    }
}
