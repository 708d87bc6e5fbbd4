#include "lesson/hw-lesson.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-file.h"
#include "base/hw-text.h"
#include "scenario/hw-field-text.h"

#define BUILT_IN "/io/github/highwater/Highwater/lessons/"
#define USUAL_TOLERANCE "2%"
#define MOST_TRIES 100 /* to draw a valid queue */

static void
step_free (gpointer data)
{
  HwStep *step = data;

  g_free (step->question);
  g_strfreev (step->choices);
  g_free (step->answer);
  g_free (step->page);
  g_free (step->page_after);
  g_strfreev (step->reasons);
  g_clear_pointer (&step->before, hw_scenario_free);
  g_clear_pointer (&step->after, hw_scenario_free);
  g_free (step->expect);
  g_free (step->origin);
  g_ptr_array_unref (step->lines);
  g_clear_pointer (&step->given, hw_assignments_free);
  hw_assignments_free (step->drawn);
  hw_assignments_free (step->then);
  g_free (step);
}

/* Its state between two steps. */
typedef struct
{
  HwLesson *lesson;
  const gsize *picks; /* NULL for the values that the steps give, or else the middle ones */
  HwAssignments *assignments;
  guint draws; /* that are in force */
} Builder;

static gboolean
parse_flag (const char *value, gboolean *flag, GError **error)
{
  return value == NULL || hw_field_parse (&(HwField){ .type = HW_FIELD_FLAG }, value, flag, error);
}

static gboolean
split_texts (const HwStep *step, const char *value, GStrv *texts, GError **error)
{
  *texts = g_strsplit (value != NULL ? value : "", "|", -1);
  for (char **text = *texts; *text != NULL; text++)
    if (!hw_step_check_text (g_strstrip (*text), NULL, step->keeps_braces ? NULL : error)
        && !step->keeps_braces)
      return FALSE;
  return TRUE;
}

static gboolean
finish_choices (HwStep *step, const char *value, GError **error)
{
  if (!split_texts (step, value, &step->choices, error))
    return FALSE;
  return (g_strv_length (step->choices) <= HW_MAX_CHOICES
          && !g_strv_contains ((const char *const *) step->choices, ""))
         || hw_refuse (error, _ ("there may be up to %d choices, and none may be empty"),
                       HW_MAX_CHOICES);
}

static gboolean
finish_expect (HwStep *step, const char *value, HwStage *stage, GError **error)
{
  const gboolean has_braces = value[0] == '{' && g_str_has_suffix (value, "}");

  step->is_typed = TRUE;
  step->expect = has_braces ? g_strndup (value + 1, strlen (value) - 2) : g_strdup (value);
  if (g_strv_length (step->choices) > 0)
    return hw_refuse (error, _ ("give either %s or %s, not both"), "expect", "choices");
  if (strpbrk (step->expect, "{}") != NULL)
    return hw_refuse (error, _ ("“%s” is not expected here"), "{ }");

  g_autofree char *text = g_strdup_printf ("{%s}", step->expect);

  return hw_step_check_text (text, stage, error);
}

/* @value is NULL if it is not given, or empty. */
static gboolean
finish_key (HwStep *step, HwStepKey key, const char *value, GError **error)
{
  static const char *const pages[] = { "explore", "optimize", "over-time", "simulate", NULL };
  const guint n_choices = step->choices != NULL ? g_strv_length (step->choices) : 0;
  HwStage *asked = step->stage.has_only_headlines ? NULL : &step->stage;
  double number;
  int index;

  switch (key)
    {
    case HW_KEY_QUESTION:
    case HW_KEY_ANSWER:
      *(key == HW_KEY_QUESTION ? &step->question : &step->answer) =
          g_strdup (value != NULL ? value : "");
      return value == NULL || hw_step_check_text (value, asked, error);
    case HW_KEY_CHOICES:
      return finish_choices (step, value, error);
    case HW_KEY_CORRECT:
      if (value == NULL)
        return TRUE;
      if (n_choices == 0)
        return hw_refuse (error, _ ("this step has no choices"));
      number = strlen (value) == 1 ? g_ascii_toupper (value[0]) - 'A' + 1 : 0;
      if ((number < 1 || number > n_choices)
          && !hw_number_parse (value, (HwRange){ 1, n_choices, HW_NUMBER_WHOLE }, &number, error))
        return FALSE;
      step->correct = (int) number - 1;
      return TRUE;
    case HW_KEY_EXPECT:
      return value == NULL || finish_expect (step, value, asked, error);
    case HW_KEY_TOLERANCE:
      if (value != NULL && step->expect == NULL)
        return hw_refuse (error, _ ("this step expects no number"));
      return hw_tolerance_parse (value != NULL ? value : USUAL_TOLERANCE, &step->tolerance,
                                 &step->is_relative, error);
    case HW_KEY_TYPED:
      return step->expect != NULL || parse_flag (value, &step->is_typed, error);
    case HW_KEY_PAGE:
    case HW_KEY_PAGE_AFTER:
      index = hw_name_find (value != NULL        ? value
                            : key == HW_KEY_PAGE ? pages[0]
                                                 : step->page,
                            pages, error);
      *(key == HW_KEY_PAGE ? &step->page : &step->page_after) = g_strdup (pages[MAX (index, 0)]);
      return index >= 0;
    case HW_KEY_REASONS:
      return split_texts (step, value, &step->reasons, error)
             && (value == NULL || g_strv_length (step->reasons) == n_choices
                 || hw_refuse (error,
                               _ ("there must be as many as there are choices; any may be empty")));
    case HW_KEY_GOAL:
      if (value != NULL && (n_choices > 0 || step->is_typed))
        return hw_refuse (error, _ ("give either %s or %s, not both"), "goal",
                          step->is_typed ? "expect" : "choices");
      return value == NULL || hw_goal_parse (value, &step->goal, error);
    default:
      return parse_flag (value, key == HW_KEY_OPTIMIZE ? &step->optimize : &step->then_resets,
                         error);
    }
}

/* A student's copy has no answers, and a number may be all the answer there is. */
static gboolean
is_needed (const HwLesson *lesson, const HwStep *step, HwStepKey key)
{
  return key == HW_KEY_QUESTION
         || (lesson->student == NULL
             && ((key == HW_KEY_ANSWER && step->expect == NULL)
                 || (key == HW_KEY_CORRECT && step->choices[0] != NULL)));
}

/* Draws. */

/* What a step sets is drawn no longer. */
static void
end_draws (HwSection section, const HwField *field, const char *value, gpointer data)
{
  Builder *builder = data;

  for (int i = 0; i < builder->lesson->n_draws && section == HW_SECTION_MAIN; i++)
    if (hw_field_covers (field, builder->lesson->draws[i].values.field))
      builder->draws &= ~(1U << i);
}

/* One that was drawn before from the same values keeps its value. */
static gboolean
add_draw (Builder *builder, const char *text, GError **error)
{
  HwLesson *lesson = builder->lesson;
  HwDraw draw = { NULL };
  int index = 0;

  if (!hw_variation_parse (text, &draw.values, error))
    return FALSE;
  if (draw.values.count == 0 || draw.values.field == &hw_load_field)
    return hw_text_refuse_form (text, "NAME=FROM:TO:STEP|NAME=A,B,…", "lambda=3:6:0.5", error);
  while (index < lesson->n_draws && !g_str_equal (lesson->draws[index].text, text))
    index++;
  if (index == HW_MAX_DRAWS)
    return hw_refuse (error, _ ("there may be up to %u"), HW_MAX_DRAWS);
  draw.text = g_intern_string (text);
  draw.value = hw_number_round (hw_variation_value (&draw.values, builder->picks != NULL
                                                                      ? builder->picks[index]
                                                                      : draw.values.count / 2),
                                12);
  end_draws (HW_SECTION_MAIN, draw.values.field, NULL, builder);
  lesson->draws[index] = draw;
  lesson->n_draws = MAX (lesson->n_draws, index + 1);
  builder->draws |= 1U << index;
  return TRUE;
}

static gboolean
finish_draws (Builder *builder, HwStep *step, const char *value, const char *origin, GError **error)
{
  g_auto (GStrv) items = g_strsplit (value != NULL ? value : "", "|", -1);

  for (char **item = items; *item != NULL; item++)
    if (!add_draw (builder, g_strstrip (*item), error))
      return FALSE;
  step->draws = builder->draws;
  for (int i = 0; i < builder->lesson->n_draws; i++)
    {
      const HwDraw *draw = &builder->lesson->draws[i];
      g_autofree char *number = hw_number_exact (draw->value);

      if ((step->draws & 1U << i)
          && (builder->picks != NULL
              || hw_assignments_get (step->given, draw->values.field->key)[0] == '\0'))
        hw_assignments_add (step->drawn, HW_SECTION_MAIN, draw->values.field, number, origin, NULL);
    }
  return TRUE;
}

/* Steps. */

static void
reset (Builder *builder)
{
  hw_assignments_free (builder->assignments);
  builder->assignments = hw_assignments_new ();
  builder->draws = 0;
}

/* Each step starts from the assignments that the step before ended with. */
static gboolean
finish_setting (Builder *builder, HwStep *step, const HwWrittenStep *written, HwStepKey key,
                const char *origin, GError **error)
{
  gboolean resets = FALSE;

  if (key == HW_KEY_DRAW)
    return finish_draws (builder, step, written->values[key], origin, error);
  if (!parse_flag (written->values[key], &resets, error))
    return FALSE;
  if (resets)
    reset (builder);
  hw_assignments_override (builder->assignments, written->before);
  hw_assignments_foreach (written->before, end_draws, builder);
  step->given = hw_assignments_copy (builder->assignments);
  return TRUE;
}

static gboolean
finish_keys (Builder *builder, HwStep *step, const HwWrittenStep *written, GError **error)
{
  for (HwStepKey key = 0; key < HW_N_KEYS; key++)
    {
      const char *value = written->values[key] != NULL && written->values[key][0] != '\0'
                              ? written->values[key]
                              : NULL;
      g_autofree char *origin =
          g_strdup_printf ("%s:%d: %s", builder->lesson->source->name,
                           MAX (written->line, written->lines[key]), hw_step_keys[key]);

      if (value == NULL && is_needed (builder->lesson, step, key)
              ? !hw_refuse (error, _ ("this step needs it"))
          : key == HW_KEY_RESET || key == HW_KEY_DRAW
              ? !finish_setting (builder, step, written, key, origin, error)
              : !finish_key (step, key, value, error))
        {
          g_prefix_error (error, "%s: ", origin);
          return FALSE;
        }
      if (value == NULL || key >= HW_KEY_RESET)
        continue;
      g_ptr_array_add (step->lines, g_strdup (hw_step_keys[key]));
      g_ptr_array_add (step->lines, g_strdup (value));
    }
  for (guint i = 0; i < written->staged->len; i++)
    g_ptr_array_add (step->lines, g_strdup (written->staged->pdata[i]));
  return TRUE;
}

static gboolean
build_scenarios (Builder *builder, HwStep *step, GError **error)
{
  g_autoptr (HwAssignments) all = hw_assignments_copy (step->given);

  hw_assignments_override (all, step->drawn);
  if ((step->before = hw_assignments_build (all, error)) == NULL)
    return FALSE;
  hw_assignments_override (all, step->then);
  if ((step->after = hw_assignments_build (step->then_resets ? step->then : all, error)) == NULL)
    return FALSE;
  if (step->then_resets)
    reset (builder);
  hw_assignments_override (builder->assignments, step->then);
  hw_assignments_foreach (step->then, end_draws, builder);

  /* In a challenge, each slider moves its own parameter alone. */
  if (hw_stage_frees_pool (&step->stage))
    step->before->model.pool.identical_servers = step->after->model.pool.identical_servers = FALSE;
  return TRUE;
}

/* @earlier is nullable. A number that is asked for is not on show. */
static void
finish_stage (HwStep *step, const HwStep *earlier)
{
  HwStage *stage = &step->stage;

  for (int i = 0; i < step->goal.count && !stage->has_only_headlines; i++)
    if (step->goal.aims[i].promise.share == 0)
      hw_stage_add_headline (stage, step->goal.aims[i].measure);
  stage->has_only_headlines |= !step->keeps_braces && stage->n_headlines > 0;
  if (step->is_typed && !hw_pairs_have (step->lines, "hide"))
    stage->hidden = HW_HIDE_NUMBERS | HW_HIDE_ADVICE * g_str_equal (step->page, "optimize");
  hw_stage_choose_sliders (stage, earlier != NULL ? &earlier->after->model : NULL,
                           &step->before->model, &step->after->model);
}

static gboolean
add_step (Builder *builder, const HwWrittenStep *written, GError **error)
{
  const HwLessonSource *source = builder->lesson->source;
  GPtrArray *steps = builder->lesson->steps;
  HwStep *step = g_new (HwStep, 1);

  *step = (HwStep){ .correct = -1,
                    .stage = written->stage,
                    .origin = g_strdup_printf ("%s:%d", source->name, written->line),
                    .keeps_braces = source->format < 3,
                    .lines = g_ptr_array_new_with_free_func (g_free),
                    .drawn = hw_assignments_new (),
                    .then = hw_assignments_copy (written->after) };
  g_ptr_array_add (steps, step);
  if (!finish_keys (builder, step, written, error) || !build_scenarios (builder, step, error))
    return FALSE;
  finish_stage (step, steps->len > 1 ? steps->pdata[steps->len - 2] : NULL);
  return TRUE;
}

/* The lesson has its draws so far, even if this fails. */
static HwLesson *
build (HwLessonSource *source, const gsize *picks, GError **error)
{
  HwLesson *lesson = g_atomic_rc_box_new0 (HwLesson);
  Builder builder = { lesson, picks, hw_assignments_new () };

  lesson->source = hw_lesson_source_ref (source);
  lesson->id = source->id;
  lesson->title = source->title;
  lesson->summary = source->summary != NULL ? source->summary : "";
  lesson->student = source->student;
  lesson->steps = g_ptr_array_new_with_free_func (step_free);
  for (guint i = 0; i < source->steps->len && add_step (&builder, source->steps->pdata[i], error);)
    i++;
  hw_assignments_free (builder.assignments);
  return lesson;
}

HwLesson *
hw_lesson_vary (const HwLesson *lesson, const gsize *picks, GError **error)
{
  g_autoptr (GError) failure = NULL;
  g_autoptr (HwLesson) variant = build (lesson->source, picks, &failure);

  return hw_error_pass (&failure, error) ? g_steal_pointer (&variant) : NULL;
}

/* If the middle values of its draws make no valid queue, others may. */
HwLesson *
hw_lesson_parse (GBytes *bytes, const char *name, gboolean translate, GError **error)
{
  g_autoptr (HwLessonSource) source = hw_lesson_source_read (bytes, name, translate, error);
  g_autoptr (GError) failure = NULL;
  g_autoptr (HwLesson) lesson = source != NULL ? build (source, NULL, &failure) : NULL;
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  gsize picks[HW_MAX_DRAWS] = { 0 };

  for (int round = 0; failure != NULL && lesson->n_draws > 0 && round < MOST_TRIES; round++)
    {
      g_autoptr (GError) again = NULL;

      for (int i = 0; i < lesson->n_draws; i++)
        picks[i] = (gsize) g_rand_int_range (random, 0, (int) lesson->draws[i].values.count);

      g_autoptr (HwLesson) other = build (source, picks, &again);

      if (again == NULL)
        return g_steal_pointer (&other);
      if (other->n_draws > lesson->n_draws)
        {
          hw_lesson_unref (lesson);
          lesson = g_steal_pointer (&other);
        }
    }
  return hw_error_pass (&failure, error) ? g_steal_pointer (&lesson) : NULL;
}

HwLesson *
hw_lesson_load (const char *path, GError **error)
{
  g_autoptr (GBytes) bytes = hw_file_read (path, error);
  g_autofree char *name = g_filename_display_name (path);

  return bytes != NULL ? hw_lesson_parse (bytes, name, FALSE, error) : NULL;
}

gboolean
hw_lesson_is_named (const char *path)
{
  return hw_file_has_extension (path, HW_LESSON_EXTENSION);
}

HwLesson *
hw_lesson_ref (HwLesson *lesson)
{
  return g_atomic_rc_box_acquire (lesson);
}

static void
lesson_clear (gpointer data)
{
  HwLesson *lesson = data;

  hw_lesson_source_unref (lesson->source);
  g_ptr_array_unref (lesson->steps);
}

void
hw_lesson_unref (HwLesson *lesson)
{
  g_atomic_rc_box_release_full (lesson, lesson_clear);
}

static int
compare_names (const void *a, const void *b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

GPtrArray *
hw_lesson_list_built_in (void)
{
  g_auto (GStrv) names = g_resources_enumerate_children (BUILT_IN, 0, NULL);
  GPtrArray *lessons = g_ptr_array_new_with_free_func ((GDestroyNotify) hw_lesson_unref);

  qsort (names, g_strv_length (names), sizeof (char *), compare_names);
  for (char **name = names; *name != NULL; name++)
    {
      g_autofree char *path = g_strconcat (BUILT_IN, *name, NULL);
      g_autoptr (GBytes) bytes = g_resources_lookup_data (path, 0, NULL);
      g_autoptr (GError) error = NULL;
      HwLesson *lesson = hw_lesson_parse (bytes, *name, TRUE, &error);

      if (lesson != NULL)
        g_ptr_array_add (lessons, lesson);
      else
        g_warning ("%s", error->message); /* a faulty translation */
    }
  return lessons;
}
