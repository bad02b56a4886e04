//! One snapshot, for scripts.

use imago_inspect::{Host, Instance, Survey};
use serde_json::{Map, Value, json};

use super::table::instances;

pub fn of(survey: &Survey) -> String {
    let list: Vec<_> = instances(survey).map(|(host, instance)| entry(host, instance)).collect();
    format!("{:#}\n", Value::from(list))
}

/// With the digits of an `f32`, not those of its widened form.
fn number(value: f32) -> Value {
    value.to_string().parse().unwrap_or_default()
}

fn channel(frames: &[[f32; 2]], side: usize) -> Value {
    frames.iter().map(|frame| number(frame[side])).collect()
}

fn entry(host: &Host, instance: &Instance) -> Value {
    let params: Map<_, _> = instance.settings.iter().map(|it| (it.id.clone(), number(it.value))).collect();
    let reading = instance.reading.as_ref();
    json!({
        "process": host.process,
        "pid": host.pid,
        "format": instance.format,
        "number": instance.number,
        "id": instance.id,
        "name": instance.name,
        "version": instance.version,
        "attachment": Some(&instance.attachment).filter(|name| !name.is_empty()),
        "rate_hz": number(instance.rate_hz),
        "params": params,
        "cpu": reading.map(|it| number(it.load)),
        "peak": reading.map(|it| it.peak.map(number)),
        "rms": reading.map(|it| it.rms.map(number)),
        "state": reading.map(|it| Value::from_iter(it.state.iter().cloned())),
        "waveform": reading.map(|it| [0, 1].map(|side| channel(&it.waveform, side))),
    })
}
