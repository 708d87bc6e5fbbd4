#include "lesson/hw-homework.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"

#define MOST_FAILURES 1000 /* in a row */

/* Deals each combination of the values once. */
typedef struct
{
  const HwLesson *lesson;
  GRand *random;
  GHashTable *dealt;
  double count;
  GError *failure; /* the latest */
} Deck;

static void
variant_free (gpointer data)
{
  HwVariant *variant = data;

  g_free (variant->student);
  hw_lesson_unref (variant->lesson);
  g_ptr_array_unref (variant->worked);
  g_free (variant);
}

/* Returns FALSE if none is left. */
static gboolean
deal (Deck *deck, gsize *picks)
{
  const gsize size = HW_MAX_DRAWS * sizeof *picks;

  if (g_hash_table_size (deck->dealt) >= deck->count)
    return FALSE;
  do
    for (int i = 0; i < deck->lesson->n_draws; i++)
      picks[i] =
          (gsize) g_rand_int_range (deck->random, 0, (int) deck->lesson->draws[i].values.count);
  while (!g_hash_table_add (deck->dealt, g_bytes_new (picks, size)));
  return TRUE;
}

static gboolean
check_fair (const HwStep *step, const HwWorkedStep *worked, HwJob *job, GError **error)
{
  gboolean is_met = TRUE;

  for (GStrv choice = worked->choices; *choice != NULL; choice++)
    if (g_strv_contains ((const char *const *) choice + 1, *choice))
      return hw_refuse (error, _ ("%s: two choices read “%s”"), step->origin, *choice);

  g_autofree char *goal = step->goal.count > 0
                              ? hw_goal_check (&step->goal, worked->after, &is_met, job, error)
                              : g_strdup ("");

  return goal != NULL
         && (is_met
             || hw_refuse (error, _ ("%s: the answer does not meet the goal"), step->origin));
}

static GPtrArray *
work_steps (const HwLesson *lesson, HwJob *job, GError **error)
{
  g_autoptr (GPtrArray) all =
      g_ptr_array_new_with_free_func ((GDestroyNotify) hw_worked_step_unref);

  for (guint i = 0; i < lesson->steps->len; i++)
    {
      HwJob part = hw_job_part (job);
      HwWorkedStep *worked = hw_step_work (lesson->steps->pdata[i], &part, error);

      if (worked == NULL)
        return NULL;
      g_ptr_array_add (all, worked);
      if (!check_fair (lesson->steps->pdata[i], worked, &part, error))
        return NULL;
    }
  return g_steal_pointer (&all);
}

/* Returns NULL without an error if it finds none. */
static HwVariant *
find_variant (Deck *deck, HwJob *job, GError **error)
{
  gsize picks[HW_MAX_DRAWS] = { 0 };

  for (int round = 0; round < MOST_FAILURES && deal (deck, picks); round++)
    {
      g_autoptr (GError) failure = NULL;
      g_autoptr (HwLesson) lesson = hw_lesson_vary (deck->lesson, picks, &failure);
      GPtrArray *worked = lesson != NULL ? work_steps (lesson, job, &failure) : NULL;

      if (worked != NULL)
        return g_memdup2 (&(HwVariant){ NULL, g_steal_pointer (&lesson), worked },
                          sizeof (HwVariant));
      if (!hw_error_tolerate (&failure, error))
        return NULL;
      g_clear_error (&deck->failure);
      deck->failure = g_steal_pointer (&failure);
    }
  return NULL;
}

static gboolean
add_variants (Deck *deck, const char *const *students, GPtrArray *variants, HwJob *job,
              GError **error)
{
  const guint count = g_strv_length ((GStrv) students);

  for (guint i = 0; i < count; i++)
    {
      g_autoptr (GError) failure = NULL;
      HwVariant *variant = hw_job_report (job, 0.3 * i / count, &failure)
                               ? find_variant (deck, job, &failure)
                               : NULL;

      if (variant == NULL)
        return hw_error_pass (&failure, error) && (i > 0 || hw_error_pass (&deck->failure, error))
               && hw_refuse (error,
                             _ ("only %u different variants were found for %u students; let “draw” "
                                "have more values%s%s"),
                             i, count,
                             deck->failure != NULL ? _ (". One was left out for this: ") : "",
                             deck->failure != NULL ? deck->failure->message : "");
      variant->student = g_strdup (students[i]);
      g_ptr_array_add (variants, variant);
    }
  return TRUE;
}

GPtrArray *
hw_homework_draw (const HwLesson *lesson, const char *const *students, guint32 seed, HwJob *job,
                  GError **error)
{
  g_autoptr (GPtrArray) variants = g_ptr_array_new_with_free_func (variant_free);
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autoptr (GHashTable) dealt =
      g_hash_table_new_full (g_bytes_hash, g_bytes_equal, (GDestroyNotify) g_bytes_unref, NULL);
  Deck deck = { lesson, random, dealt, 1 };

  for (int i = 0; i < lesson->n_draws; i++)
    deck.count *= (double) lesson->draws[i].values.count;

  const gboolean is_done =
      lesson->student != NULL
          ? hw_refuse (error, _ ("this is a student’s copy, which has no answers"))
      : lesson->n_draws == 0 && students[1] != NULL
          ? hw_refuse (error, _ ("this lesson is the same for everyone; give a step a “draw”, such "
                                 "as lambda=3:6:0.5"))
          : add_variants (&deck, students, variants, job, error);

  g_clear_error (&deck.failure);
  return is_done ? g_steal_pointer (&variants) : NULL;
}

/* The first draw of the same parameter. */
static int
column_of (const HwLesson *lesson, int draw)
{
  int first = 0;

  while (lesson->draws[first].values.field != lesson->draws[draw].values.field)
    first++;
  return first;
}

static void
add_row (HwTable *table, const HwVariant *variant, guint index)
{
  const HwLesson *lesson = variant->lesson;
  const HwRightAnswer *right = &((const HwWorkedStep *) variant->worked->pdata[index])->right;
  g_autofree char *letter = hw_right_answer_describe (right);

  hw_table_add_text (table, variant->student);
  hw_table_add_number (table, index + 1);
  if (right->choice >= 0)
    hw_table_add_text (table, letter);
  else
    hw_table_add_number (table, hw_number_round (right->value, 12));
  hw_table_add_number (table, right->choice >= 0 ? NAN : hw_number_round (right->tolerance, 12));
  for (int column = 0; column < lesson->n_draws; column++)
    {
      double value = NAN;

      for (int i = column; i < lesson->n_draws; i++)
        if (column_of (lesson, i) == column
            && (((const HwStep *) lesson->steps->pdata[index])->draws & 1U << i))
          value = lesson->draws[i].value;
      if (column_of (lesson, column) == column)
        hw_table_add_number (table, value);
    }
  hw_table_add_text (table, right->unit);
}

HwTable *
hw_homework_tabulate (const GPtrArray *variants)
{
  const HwLesson *lesson = ((const HwVariant *) variants->pdata[0])->lesson;
  HwTable *table = hw_table_new ("student", "step", "answer", "tolerance", NULL);

  for (int i = 0; i < lesson->n_draws; i++)
    if (column_of (lesson, i) == i)
      hw_table_add_column (table, lesson->draws[i].values.field->key);
  hw_table_add_column (table, "unit");
  for (guint k = 0; k < variants->len; k++)
    for (guint i = 0; i < lesson->steps->len; i++)
      if (((const HwWorkedStep *) ((const HwVariant *) variants->pdata[k])->worked->pdata[i])
              ->is_marked)
        add_row (table, variants->pdata[k], i);
  return table;
}
