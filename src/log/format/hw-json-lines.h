/* JSON lines: an object on each line. A key inside another is the column "outer.inner". */

#pragma once

#include "log/format/hw-transcript.h"

gboolean hw_json_lines_is_object (const char *line);

gboolean hw_json_lines_transcribe (HwRows *rows, HwTranscript *transcript, GError **error);
