/* The model options, which both programs take. */

#pragma once

#include "scenario/hw-assignments.h"

/* Makes @assignments collect the values of the options in @fields, under @section. @assignments
 * must outlive the group. */
GOptionGroup *hw_options_group (const HwField *fields, HwAssignments *assignments,
                                HwSection section);

/* @help followed by the default, unless that is NULL or empty. The result is never freed. */
const char *hw_options_help (const char *help, const char *fallback);

/* Finds the one file among the @arguments that option parsing has left, after the program's name.
 * With a NULL @path there may be none. */
gboolean hw_options_find_file (char *const *arguments, const char **path, GError **error);

/* The assignments of the scenario file at @path, if it is not NULL, overridden by @options.
 * The caller frees them. */
HwAssignments *hw_options_merge (const HwAssignments *options, const char *path, GError **error);
