//! The engine's state as the panel draws it.

use std::fmt;

use imago_dsp::Svf;

use crate::FilterMode;

const TRAIL_GRAINS: usize = 128;
/// A dense cloud is shown by a sample of its grains, at least this far apart.
const TRAIL_SPACING_S: f64 = WeatherPicture::MEMORY_S as f64 / TRAIL_GRAINS as f64;
const MOST_PICTURED_GRAINS: usize = 8 * TRAIL_GRAINS;

/// Where one filter stands.
#[derive(Clone, Copy, Debug, Default)]
pub struct FilterPicture {
    pub cutoff_hz: f32,
    pub q: f32,
}

impl FilterPicture {
    /// The shape of the response, scaled to a peak of about 1.
    pub fn response(&self, mode: FilterMode, hz: f32) -> f32 {
        let [low, band, high] = Svf::response(hz / self.cutoff_hz, self.q);
        match mode {
            FilterMode::Low => low / self.q.max(1.0),
            FilterMode::Band => band / self.q,
            FilterMode::High => high / self.q.max(1.0),
            FilterMode::Off => 1.0,
        }
    }
}

/// A recent grain.
#[derive(Clone, Copy, Debug)]
pub struct GrainPicture {
    /// 0 is left, and 1 is right.
    pub side: usize,
    pub hz: f32,
    /// From 0 to 1.
    pub size: f32,
    pub age_s: f32,
}

/// Weather's inner state.
pub struct WeatherPicture {
    pub voices: usize,
    /// From -1 in a lull to 1 in the strongest gust.
    pub gust: f32,
    /// Lower than the settings only where too many grains would overlap.
    pub rendered_grains_per_s: f32,
    pub rendered_grain_ms: f32,
    /// The newest voice's filters, left and right.
    pub filters: Option<[FilterPicture; 2]>,
    pub grains: Vec<GrainPicture>,
}

impl WeatherPicture {
    /// The age of the oldest grains in the picture.
    pub const MEMORY_S: f32 = 1.5;
}

impl Default for WeatherPicture {
    fn default() -> Self {
        let grains = Vec::with_capacity(MOST_PICTURED_GRAINS);
        Self {
            voices: 0,
            gust: 0.0,
            rendered_grains_per_s: 0.0,
            rendered_grain_ms: 0.0,
            filters: None,
            grains,
        }
    }
}

/// Debug Dump has no use for hundreds of grains.
impl fmt::Debug for WeatherPicture {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("WeatherPicture")
            .field("voices", &self.voices)
            .field("gust", &self.gust)
            .field("rendered_grains_per_s", &self.rendered_grains_per_s)
            .field("rendered_grain_ms", &self.rendered_grain_ms)
            .field("filters", &self.filters)
            .finish_non_exhaustive()
    }
}

/// A cloud's latest grains.
pub(crate) struct Trail {
    /// The moment, frequency and size of each.
    grains: [(f64, f32, f32); TRAIL_GRAINS],
    count: usize,
    now_s: f64,
    next_s: f64,
}

impl Default for Trail {
    fn default() -> Self {
        Self { grains: [(0.0, 0.0, 0.0); TRAIL_GRAINS], count: 0, now_s: 0.0, next_s: 0.0 }
    }
}

impl Trail {
    pub(crate) fn clear(&mut self) {
        (self.count, self.now_s, self.next_s) = (0, 0.0, 0.0);
    }

    /// Whether no grain has come yet.
    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline(always)]
    pub(crate) fn note(&mut self, hz: f32, size: f32) {
        if self.now_s >= self.next_s {
            self.grains[self.count % TRAIL_GRAINS] = (self.now_s, hz, size);
            self.count += 1;
            self.next_s = self.now_s + TRAIL_SPACING_S;
        }
    }

    #[inline(always)]
    pub(crate) fn pass(&mut self, seconds: f32) {
        self.now_s += f64::from(seconds);
    }

    /// Adds its grains to `pictures`, as far as there is room without allocating.
    pub(crate) fn draw(&self, side: usize, level: f32, pictures: &mut Vec<GrainPicture>) {
        let grains = self.grains.iter().take(self.count).map(|&(born_s, hz, size)| GrainPicture {
            side,
            hz,
            size: size * level,
            age_s: (self.now_s - born_s) as f32,
        });
        let room = pictures.capacity() - pictures.len();
        pictures.extend(grains.filter(|grain| grain.age_s < WeatherPicture::MEMORY_S).take(room));
    }
}
