/* The model options, which both programs take. */

#pragma once

#include "base/hw-parser.h"
#include "scenario/hw-assignments.h"

/* Makes @assignments collect the values of the options in @fields, under @section. @assignments
 * must outlive @parser. */
void hw_options_add (HwParser *parser, const HwField *fields, HwAssignments *assignments,
                     HwSection section);

/* Finds the one file among the @arguments that option parsing has left, after the program's name.
 * The caller frees *@path; with a NULL @path there may be no file. */
gboolean hw_options_find_file (char *const *arguments, char **path, GError **error);

/* Overrides @assignments with the manifest that @options may name, and then with those. With a
 * manifest it sets @notes, which the caller frees. */
gboolean hw_options_apply (const HwAssignments *options, HwAssignments *assignments, char **notes,
                           GError **error);
