/* A lesson on paper. */

#pragma once

#include "lesson/hw-homework.h"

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

/* The worksheet or the key of each of the @variants, one after the other. */
GBytes *hw_worksheet_of_variants (const HwVariant *const *variants, guint count, HwPaperKind kind,
                                  HwJob *job, GError **error);

/* Translated. */
const char *hw_paper_kind_name (HwPaperKind kind);
