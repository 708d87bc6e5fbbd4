/* A lesson on paper. */

#pragma once

#include "lesson/hw-lesson.h"

typedef enum
{
  HW_PAPER_WORKSHEET, /* the questions, with their figures and room to write */
  HW_PAPER_KEY,       /* the answers, with theirs */
  HW_PAPER_REPLIES,   /* what a student has answered */
} HwPaperKind;

/* A PDF on A4, which the caller unrefs. @replies has one for each step, and is read only for that
 * kind. */
GBytes *hw_worksheet (const HwLesson *lesson, HwPaperKind kind, const char *const *replies,
                      HwJob *job, GError **error);

/* Translated. */
const char *hw_paper_kind_name (HwPaperKind kind);
