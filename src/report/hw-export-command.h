/* The command line that makes a figure. */

#pragma once

#include "plot/hw-plot-source.h"
#include "report/hw-export-options.h"

/* Whether there is one: a simulation that is being watched has none, and nor has a plan. */
gboolean hw_export_has_command (const HwPlotSource *source);

/* For a POSIX shell, with only the options that are needed. Pins and a log have no options, so
 * then the scenario follows as a here-document. It solves nothing. The caller frees it. */
char *hw_export_command (const HwPlotSource *source, const HwExportOptions *options);
