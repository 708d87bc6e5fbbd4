/* Text whose cells are parted by spaces, and kept together by quotes and brackets; and text whose
 * cells carry their own labels. */

#pragma once

#include "log/format/hw-transcript.h"

/* Whether a line is of each kind. */
gboolean hw_spaced_is_ltsv (const char *line);    /* label:value, parted by tabs */
gboolean hw_spaced_is_logfmt (const char *line);  /* key=value */
gboolean hw_spaced_is_access (const char *line);  /* a web server's common or combined format */
gboolean hw_spaced_is_swf (const char *line);     /* a job in the Standard Workload Format */
gboolean hw_spaced_has_values (const char *line); /* several cells, with a time or a number */

gboolean hw_spaced_transcribe_ltsv (HwRows *rows, HwTranscript *transcript, GError **error);
gboolean hw_spaced_transcribe_logfmt (HwRows *rows, HwTranscript *transcript, GError **error);
gboolean hw_spaced_transcribe_access (HwRows *rows, HwTranscript *transcript, GError **error);
gboolean hw_spaced_transcribe_swf (HwRows *rows, HwTranscript *transcript, GError **error);

/* A line that begins with # is left out, but "#Fields:" names the columns, as in the W3C's extended
 * log format. */
gboolean hw_spaced_transcribe (HwRows *rows, HwTranscript *transcript, GError **error);
