//! WASAPI on Windows and Core Audio on macOS, through cpal.

use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use cpal::ErrorKind;
use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use imago_core::text::same_name;

use super::{PERIOD_FRAMES, Source};

/// Longer than the system holds sound that it has been given.
const DRAIN: Duration = Duration::from_millis(200);

pub struct Device {
    output: cpal::Device,
    config: cpal::StreamConfig,
}

impl Device {
    /// The system chooses the latency.
    pub fn open(name: Option<&str>, rate_hz: Option<u32>, _latency: Duration) -> Result<Self> {
        let host = cpal::default_host();
        let output = match name {
            Some(name) => named_output(&host, name)?,
            None => host.default_output_device().context("there is no sound device")?,
        };
        let mut config: cpal::StreamConfig =
            output.default_output_config().context("cannot open the sound device")?.into();
        config.sample_rate = rate_hz.unwrap_or(config.sample_rate);
        Ok(Self { output, config })
    }

    pub fn rate_hz(&self) -> u32 {
        self.config.sample_rate
    }

    pub fn play(self, mut source: impl Source) -> Result<Stream> {
        let (channels, rate_hz) = (usize::from(self.config.channels).max(1), self.rate_hz());
        let fill = move |samples: &mut [f32], _: &cpal::OutputCallbackInfo| {
            samples.fill(0.0);
            for samples in samples.chunks_mut(channels * PERIOD_FRAMES) {
                let period = &mut [[0.0; 2]; PERIOD_FRAMES][..samples.len() / channels];
                source.fill(period);
                for (frame, stereo) in samples.chunks_exact_mut(channels).zip(period.iter()) {
                    match frame {
                        [mono] => *mono = 0.5 * (stereo[0] + stereo[1]),
                        _ => frame[..2].copy_from_slice(stereo),
                    }
                }
            }
        };
        let (report, failures) = mpsc::sync_channel(1);
        let on_error = move |error: cpal::Error| {
            if !matches!(error.kind(), ErrorKind::DeviceChanged | ErrorKind::Xrun | ErrorKind::RealtimeDenied)
            {
                _ = report.try_send(error);
            }
        };
        let stream = self.output.build_output_stream(self.config, fill, on_error, None);
        let stream = stream.with_context(|| format!("the sound device cannot play at {rate_hz} Hz"))?;
        stream.play().context("the sound device does not start")?;
        Ok(Stream { _playing: stream, failures })
    }
}

fn named_output(host: &cpal::Host, wanted: &str) -> Result<cpal::Device> {
    let mut names = Vec::new();
    for output in host.output_devices().context("cannot list the sound devices")? {
        let Ok(description) = output.description() else { continue };
        if same_name(description.name(), wanted) {
            return Ok(output);
        }
        names.push(description.name().to_owned());
    }
    bail!("there is no sound device `{wanted}`; there are: {}", names.join(", "))
}

pub struct Stream {
    _playing: cpal::Stream,
    failures: Receiver<cpal::Error>,
}

impl Stream {
    /// Fails once the device has.
    pub fn check(&mut self) -> Result<()> {
        self.failures.try_recv().map_or(Ok(()), |error| Err(error).context("the sound device stopped"))
    }

    /// Waits until the end of a source that is over has been heard.
    pub fn finish(&mut self) -> Result<()> {
        std::thread::sleep(DRAIN);
        self.check()
    }
}
