/* Students' responses, scored against the answers of a homework. This blocks. */

#pragma once

#include "base/hw-table.h"

typedef struct HwMarks HwMarks;

/* From a file as hw_homework_tabulate() gives it. */
HwMarks *hw_marks_new (const char *answers, GError **error);
void hw_marks_free (HwMarks *self);

/* The file has the columns "step" and "response", or one for each step. A later response takes the
 * place of an earlier one. */
gboolean hw_marks_add (HwMarks *self, const char *responses, GError **error);

/* A row for each student: the score, and for each step 1, 0 or nothing. What a teacher should look
 * at is added to @notes, as texts for g_free(). */
HwTable *hw_marks_tabulate (const HwMarks *self, GPtrArray *notes);

/* A row for each student and step: the response, the right answer, and 1 or 0. */
HwTable *hw_marks_list (const HwMarks *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwMarks, hw_marks_free)
