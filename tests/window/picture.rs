//! What a window showed.

use std::fs::{self, File};
use std::io::BufWriter;
use std::path::Path;

use anyhow::Result;

/// The colour of the editor's name and handle.
pub const BUTTER: [u8; 3] = [0xF6, 0xCD, 0x62];

pub struct Picture {
    pub size: [u32; 2],
    pub rgb: Vec<u8>,
}

impl Picture {
    /// From four bytes a pixel, blue first.
    pub fn new(size: [u32; 2], bgrx: &[u8]) -> Self {
        Self { size, rgb: bgrx.chunks_exact(4).flat_map(|bgr| [bgr[2], bgr[1], bgr[0]]).collect() }
    }

    pub fn pixel(&self, [x, y]: [i16; 2]) -> &[u8] {
        &self.rgb[3 * (y as usize * self.size[0] as usize + x as usize)..][..3]
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        fs::create_dir_all(path.parent().unwrap_or(path))?;
        let file = BufWriter::new(File::create(path)?);
        let mut encoder = png::Encoder::new(file, self.size[0], self.size[1]);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&self.rgb)?;
        println!("Wrote {}", path.display());
        Ok(writer.finish()?)
    }
}
