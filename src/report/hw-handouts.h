/* Homework as files. This blocks. */

#pragma once

#include "lesson/hw-homework.h"

/* Writes a worksheet and a lesson for each of the @variants, key.pdf and answers.csv into @folder,
 * which it makes. Nothing is written if that would replace one of the @inputs, which end with NULL.
 */
gboolean hw_handouts_write (const GPtrArray *variants, const char *folder,
                            const char *const *inputs, HwJob *job, GError **error);

/* A name for a file that is safe on any system, without an extension. The caller frees it. */
char *hw_handouts_name (const char *text);
