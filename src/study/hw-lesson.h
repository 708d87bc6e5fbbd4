/* Guided lessons: key files whose steps set the sliders, ask for a prediction, and reveal an answer
 * with numbers from the solver. docs/teaching.md describes the format. */

#pragma once

#include "scenario/hw-scenario.h"

#define HW_LESSON_EXTENSION "lesson"

typedef struct
{
  char *question;
  GStrv choices; /* may be empty */
  int correct;   /* an index into the choices */
  char *answer;
  char *page;         /* "explore", "optimize", "over-time" or "simulate" */
  HwScenario *before; /* while the question is asked */
  HwScenario *after;  /* with the answer */
  gboolean optimize;  /* the answer also applies the best thresholds */
} HwStep;

/* Immutable and reference counted. */
typedef struct
{
  char *title;
  char *summary;
  GPtrArray *steps; /* of HwStep; not empty */
} HwLesson;

/* A step with the solver's numbers filled in. It owns its pointers. */
typedef struct
{
  char *question;
  char *answer;
  HwScenario *after;
} HwWorkedStep;

/* With @translate, texts are looked up in the program's translations. */
HwLesson *hw_lesson_parse (GBytes *bytes, const char *name, gboolean translate, GError **error);
HwLesson *hw_lesson_load (const char *path, GError **error);
HwLesson *hw_lesson_ref (HwLesson *lesson);
void hw_lesson_unref (HwLesson *lesson);

/* Whether @path has the extension of a lesson. */
gboolean hw_lesson_is_named (const char *path);

/* The lessons that come with the program, in teaching order. The array owns them (HwLesson), and
 * the caller the array. */
GPtrArray *hw_lesson_list_built_in (void);

HwWorkedStep *hw_step_work (const HwStep *step, HwJob *job, GError **error);
void hw_worked_step_free (HwWorkedStep *worked);

/* Whether every {placeholder} in @text is known. */
gboolean hw_step_check_text (const char *text, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwLesson, hw_lesson_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwWorkedStep, hw_worked_step_free)
