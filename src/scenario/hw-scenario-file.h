/* NAME.highwater files. The caller frees whatever is returned. */

#pragma once

#include "base/hw-keyfile.h"
#include "scenario/hw-assignments.h"

#define HW_SCENARIO_EXTENSION "highwater"

/* @name stands for the file in messages. */
HwAssignments *hw_scenario_file_parse (GBytes *bytes, const char *name, GError **error);
HwAssignments *hw_scenario_file_load (const char *path, GError **error);

/* These also build it. */
HwScenario *hw_scenario_parse (GBytes *bytes, const char *name, GError **error);
HwScenario *hw_scenario_open (const char *path, GError **error);

/* The contents of a file. They do not depend on the locale. */
char *hw_scenario_file_format (const HwScenario *scenario);

/* The same, to be written to @path: a log in or below that folder gets a relative path. It has the
 * comments of the file that it replaces, unless @before is NULL. */
char *hw_scenario_file_format_for (const HwScenario *scenario, const char *path, GBytes *before);

/* What reading that file would give. */
HwAssignments *hw_scenario_to_assignments (const HwScenario *scenario);

/* Whether the two would be saved as the same file. */
gboolean hw_scenario_equal (const HwScenario *a, const HwScenario *b);

/* Shared with lesson files: a line that sets @field, and the line "format=…". */
gboolean hw_scenario_file_add_line (HwAssignments *assignments, HwSection section,
                                    const HwField *field, const HwLine *line, const char *name,
                                    GError **error);
gboolean hw_scenario_file_check_format (const HwLine *line, gboolean *seen, GError **error);
