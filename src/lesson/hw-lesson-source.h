/* A lesson's file as it is written, before its steps are checked and built. Immutable and reference
 * counted. */

#pragma once

#include "lesson/hw-stage.h"
#include "scenario/hw-assignments.h"

#define HW_MAX_LESSON_STEPS 100

typedef enum
{
  HW_KEY_QUESTION,
  HW_KEY_CHOICES,
  HW_KEY_CORRECT,
  HW_KEY_EXPECT,
  HW_KEY_TOLERANCE,
  HW_KEY_TYPED,
  HW_KEY_ANSWER,
  HW_KEY_PAGE,
  HW_KEY_PAGE_AFTER,
  HW_KEY_OPTIMIZE,
  HW_KEY_REASONS,
  HW_KEY_GOAL,

  /* These are about the scenario. */
  HW_KEY_RESET,
  HW_KEY_RESET_AFTER,
  HW_KEY_DRAW,
  HW_N_KEYS,
} HwStepKey;

/* It ends with NULL. */
extern const char *const hw_step_keys[];

typedef struct
{
  int line;
  char *values[HW_N_KEYS];
  int lines[HW_N_KEYS];
  HwStage stage;
  GPtrArray *staged; /* its keys, each followed by its value */
  HwAssignments *before, *after;
} HwWrittenStep;

typedef struct
{
  char *name, *id;
  char *title, *summary, *student; /* the last two are nullable */
  int format;                      /* 0 if it is not stated */
  GPtrArray *steps;                /* of HwWrittenStep; not empty */
} HwLessonSource;

HwLessonSource *hw_lesson_source_read (GBytes *bytes, const char *name, gboolean translate,
                                       GError **error);
HwLessonSource *hw_lesson_source_ref (HwLessonSource *source);
void hw_lesson_source_unref (HwLessonSource *source);

/* Whether @pairs, of a key and its value, have @key. */
gboolean hw_pairs_have (const GPtrArray *pairs, const char *key);

/* The key of a step that sets @field: [then-]KEY, [then-]plot-N or [then-]plot-N-KEY. The caller
 * frees it. */
char *hw_step_key_for (HwSection section, const HwField *field, gboolean then);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwLessonSource, hw_lesson_source_unref)
