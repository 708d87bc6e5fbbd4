/* Homework as a question bank in Moodle's XML format. */

#pragma once

#include "lesson/hw-homework.h"

/* A category for each step that has a right response, with a question for each of the @variants.
 * The caller frees it. */
char *hw_moodle_bank (const GPtrArray *variants, HwJob *job, GError **error);
