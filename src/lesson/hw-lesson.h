/* Guided lessons: key files whose steps set the sliders, ask for a prediction, and reveal an answer
 * with numbers from the solver. docs/teaching.md describes the format. */

#pragma once

#include "lesson/hw-goal.h"
#include "lesson/hw-stage.h"

#define HW_LESSON_EXTENSION "lesson"

typedef struct
{
  char *question;
  GStrv choices; /* may be empty */
  int correct;   /* an index into the choices */
  GStrv reasons; /* for or against each choice; may be empty */
  char *answer;
  char *page, *page_after; /* "explore", "optimize", "over-time" or "simulate" */
  HwStage stage;
  HwGoal goal;        /* if it has aims, the step is a challenge */
  HwScenario *before; /* while the question is asked */
  HwScenario *after;  /* with the answer */
  gboolean optimize;  /* the answer also applies the best thresholds */
} HwStep;

/* Immutable and reference counted. */
typedef struct
{
  char *id; /* changes with its file, but not with the language */
  char *title;
  char *summary;
  GPtrArray *steps; /* of HwStep; not empty */
} HwLesson;

/* A step with the solver's numbers filled in. Immutable and reference counted. */
typedef struct
{
  char *question;
  char *goal; /* as it stands at the start; empty without one */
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
HwWorkedStep *hw_worked_step_ref (HwWorkedStep *worked);
void hw_worked_step_unref (HwWorkedStep *worked);

/* How its goal stands in @scenario; empty without one. The caller frees it. */
char *hw_step_word_goal (const HwStep *step, const HwScenario *scenario, HwJob *job,
                         GError **error);

/* NULL if that choice has none. */
const char *hw_step_reason (const HwStep *step, int choice);

/* A student's reply to a step is one of these, or the number of a choice. */
#define HW_REPLY_NONE ""
#define HW_REPLY_SHOWN "shown"
#define HW_REPLY_MET "met " /* and the setting that met the goal */

/* An index, or −1. */
int hw_reply_choice (const HwStep *step, const char *reply);

/* What the student did; and for the panel, that and the right choice. The caller frees them. */
char *hw_reply_describe (const HwStep *step, const char *reply);
char *hw_reply_judge (const HwStep *step, const char *reply);

/* Whether every {placeholder} in @text is known. */
gboolean hw_step_check_text (const char *text, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwLesson, hw_lesson_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwWorkedStep, hw_worked_step_unref)
