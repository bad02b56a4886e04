//! The C header: the song's constants and the player's entry point.

use super::Options;
use super::tables::Tables;

const OPENING: &str = "/* A 4klang song's constants, written by Imago. */
#ifndef IMAGO_4KLANG_H
#define IMAGO_4KLANG_H
";

/// Windows puts an underscore before a C name, and elsewhere the name has to carry it.
const ENTRY: &str = "
#ifdef __cplusplus
extern \"C\" {
#endif

/* Renders the whole song, left and right in turn, into 2 * MAX_SAMPLES values of SAMPLE_TYPE. */
#ifdef _WIN32
void __stdcall _4klang_render(void *buffer);
#else
void __attribute__((stdcall)) __4klang_render(void *buffer);
#define _4klang_render __4klang_render
#endif
";

const LOGS: &str = "
/* Each voice's first envelope and its note, at [frame / 256 * 32 + 2 * instrument + voice]. */
#ifndef _WIN32
#define _4klang_envelope_buffer __4klang_envelope_buffer
#define _4klang_note_buffer __4klang_note_buffer
#endif
extern float _4klang_envelope_buffer[];
extern int _4klang_note_buffer[];
";

const CLOSING: &str = "
#ifdef __cplusplus
}
#endif

#endif
";

pub(super) fn write(tables: &Tables, options: &Options) -> String {
    let (format, sample) =
        if options.is_16_bit { ("INTEGER_16BIT", "short") } else { ("FLOAT_32BIT", "float") };
    let own = [
        ("POLYPHONY", tables.programs.voices.to_string()),
        (format, "1".into()),
        ("SAMPLE_TYPE", sample.into()),
    ];
    let constants = tables.constants().into_iter().chain(own);
    let constants: String = constants.map(|(name, value)| format!("#define {name} {value}\n")).collect();
    let logs = if options.logs_voices { LOGS } else { "" };
    format!("{OPENING}\n{constants}{ENTRY}{logs}{CLOSING}")
}
