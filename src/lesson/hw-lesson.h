/* Guided lessons: key files whose steps set the sliders, ask for a prediction, and reveal an answer
 * with numbers from the solver. docs/teaching.md describes the format. */

#pragma once

#include "lesson/hw-formula.h"
#include "lesson/hw-goal.h"
#include "lesson/hw-lesson-source.h"
#include "lesson/hw-response.h"
#include "lesson/hw-stage.h"
#include "scenario/hw-assignments.h"
#include "scenario/hw-variation.h"

#define HW_LESSON_EXTENSION "lesson"
#define HW_MAX_DRAWS 16

typedef struct
{
  char *question;
  GStrv choices;     /* may be empty */
  int correct;       /* an index into the choices; −1 in a student's copy */
  GStrv reasons;     /* for or against each choice; may be empty */
  char *answer;      /* empty in a student's copy */
  gboolean is_typed; /* the student gives a number */
  char *expect;      /* that number, as an expression; nullable */
  double tolerance;
  gboolean is_relative;
  char *page, *page_after; /* "explore", "optimize", "over-time" or "simulate" */
  HwStage stage;
  HwGoal goal;        /* if it has aims, the step is a challenge */
  HwScenario *before; /* while the question is asked */
  HwScenario *after;  /* with the answer */
  gboolean optimize;  /* the answer also applies the best thresholds */

  /* How it is written. */
  char *origin;          /* "FILE:LINE" */
  gboolean keeps_braces; /* of choices and reasons, where they hold no expression */
  GPtrArray *lines;      /* the keys that do not set the scenario, each followed by its value */
  HwAssignments *given;  /* here and in the steps before */
  HwAssignments *drawn;  /* on top of those */
  HwAssignments *then;
  gboolean then_resets;
  guint draws; /* a bit for each of the lesson's that is in force */
} HwStep;

/* A parameter that differs between students. */
typedef struct
{
  const char *text; /* interned */
  HwVariation values;
  double value; /* in this variant */
} HwDraw;

/* Immutable and reference counted. */
typedef struct
{
  const char *id; /* changes with its file, but not with the language */
  const char *title, *summary;
  const char *student; /* whose copy it is, which has no answers; nullable */
  GPtrArray *steps;    /* of HwStep; not empty */
  int n_draws;
  HwDraw draws[HW_MAX_DRAWS];
  HwLessonSource *source; /* which has its texts */
} HwLesson;

/* A step with the solver's numbers filled in. Immutable and reference counted. */
typedef struct
{
  char *question;
  GStrv choices, reasons;
  char *goal; /* as it stands at the start; empty without one */
  char *answer;
  gboolean is_marked; /* it has a right response */
  HwRightAnswer right;
  HwScenario *after;
  GPtrArray *working; /* the HwFormula of that */
} HwWorkedStep;

/* With @translate, texts are looked up in the program's translations. */
HwLesson *hw_lesson_parse (GBytes *bytes, const char *name, gboolean translate, GError **error);
HwLesson *hw_lesson_load (const char *path, GError **error);

/* The same lesson with other values drawn: each of @picks is an index into those of a draw. Fails
 * if they make no valid queue. */
HwLesson *hw_lesson_vary (const HwLesson *lesson, const gsize *picks, GError **error);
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
const char *hw_step_reason (const HwWorkedStep *worked, int choice);

/* "B) It rises". The caller frees it. */
char *hw_step_name_choice (const HwWorkedStep *worked, int choice);

/* A student's reply to a step is one of these, or the number of a choice. */
#define HW_REPLY_NONE ""
#define HW_REPLY_SHOWN "shown"
#define HW_REPLY_MET "met "     /* and the setting that met the goal */
#define HW_REPLY_TYPED "typed " /* and that text */

/* An index, or −1. */
int hw_reply_choice (const HwWorkedStep *worked, const char *reply);

/* What the student did; and for the panel, that and the right answer. The caller frees them. */
char *hw_reply_describe (const HwWorkedStep *worked, const char *reply);
char *hw_reply_judge (const HwWorkedStep *worked, const char *reply);

/* The @replies to every step, as CSV that hw_marks_new() reads. The caller frees it. */
char *hw_replies_to_csv (const HwLesson *lesson, const char *const *replies);

/* Whether every {expression} in @text can be read. The measures in them become headlines of @stage,
 * which is nullable. */
gboolean hw_step_check_text (const char *text, HwStage *stage, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwLesson, hw_lesson_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwWorkedStep, hw_worked_step_unref)
