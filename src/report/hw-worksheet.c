#include "report/hw-worksheet.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-markup.h"
#include "base/hw-text.h"
#include "lesson/hw-class-list.h"
#include "report/hw-pen.h"
#include "report/hw-step-figure.h"

/* In points. */
#define FIGURE_HEIGHT 165.0
#define RULE_PITCH 22.0
#define N_RULES 2

const char *
hw_paper_kind_name (HwPaperKind kind)
{
  return kind == HW_PAPER_WORKSHEET ? _ ("Worksheet")
         : kind == HW_PAPER_KEY     ? _ ("Answer key")
                                    : _ ("My answers");
}

static void
rule_lines (HwPen *pen, int count)
{
  for (int i = 0; i < count; i++)
    {
      hw_pen_make_room (pen, RULE_PITCH);
      pen->y += RULE_PITCH;
      hw_canvas_faint (&pen->canvas, 0.35);
      hw_canvas_line (&pen->canvas, HW_PAGE_MARGIN, pen->y - HW_PAGE_EM / 2,
                      HW_PAGE_MARGIN + HW_PAGE_COLUMN, pen->y - HW_PAGE_EM / 2);
      hw_canvas_stroke (&pen->canvas, 0.5, 0);
    }
}

/* Takes @text, which is nullable. */
static void
add_line (GString *markup, const char *tag, char *text)
{
  g_autofree char *escaped = text != NULL ? hw_markup_prose (text) : NULL;

  if (text != NULL && text[0] != '\0')
    g_string_append_printf (markup, "%s<%s>%s</%s>", markup->len > 0 ? "\n" : "", tag, escaped,
                            tag);
  g_free (text);
}

typedef struct
{
  const HwLesson *lesson;
  HwPaperKind kind;
  const char *const *replies;
  const HwVariant *const *variants; /* in place of the lesson's own numbers; nullable */
  guint n_variants;
  HwJob *job;
} Order;

/* What stands below the figures. */
static GString *
word_response (const Order *order, const HwStep *step, const HwWorkedStep *worked, const char *goal)
{
  const gboolean is_key = order->kind == HW_PAPER_KEY;
  GString *markup = g_string_new (NULL);

  add_line (markup, "small", hw_step_describe_costs (step));
  add_line (markup, "span", g_strdup (goal));
  if (!is_key && (step->goal.count > 0 || g_str_equal (step->page, "simulate")))
    add_line (markup, "i", g_strdup (_ ("For this step, open the lesson in Highwater.")));
  if (is_key && step->expect != NULL)
    add_line (markup, "b", hw_reply_judge (worked, HW_REPLY_SHOWN));
  if (is_key)
    add_line (markup, "span", g_strdup (worked->answer));
  for (int i = 0; worked->choices[i] != NULL; i++)
    {
      const gboolean is_marked = is_key && i == step->correct;
      const char *reason = is_key ? hw_step_reason (worked, i) : NULL;
      g_autofree char *choice = hw_step_name_choice (worked, i);

      add_line (markup, is_marked ? "b" : "span",
                g_strconcat (is_marked ? "●  " : "○  ", choice, reason != NULL ? " – " : NULL,
                             reason, NULL));
    }
  if (!is_key && step->is_typed)
    add_line (markup, "span",
              g_strdup_printf ("\n%s  ________________  %s", _ ("Answer, to three digits:"),
                               worked->right.unit));
  return markup;
}

static void
write_reply (HwPen *pen, const char *question, const HwWorkedStep *worked, const char *reply)
{
  g_autoptr (GString) markup = g_string_new (question);

  add_line (markup, "b", hw_reply_describe (worked, reply));
  hw_pen_make_room (pen, hw_pen_measure (pen, markup->str));
  hw_pen_write (pen, markup->str);
}

/* The key to many variants would be too long with their figures. */
static gboolean
write_step (HwPen *pen, const Order *order, const HwStep *step, const HwWorkedStep *worked,
            guint index, GError **error)
{
  const gboolean is_key = order->kind == HW_PAPER_KEY;
  g_autofree char *typeset = hw_markup_prose (worked->question),
                  *question = g_strdup_printf ("<b>%u.</b>  %s", index + 1, typeset);
  g_auto (HwStepFigure) figure = { NULL };
  HwExportOptions options = hw_export_defaults ();
  HwJob part = hw_job_part (order->job);

  pen->y += 0.6 * HW_PAGE_EM;
  if (order->kind == HW_PAPER_REPLIES)
    {
      write_reply (pen, question, worked, order->replies[index]);
      return TRUE;
    }

  g_autofree char *goal =
      is_key ? hw_step_word_goal (step, worked->after, &part, error) : g_strdup (worked->goal);

  options.format = HW_FORMAT_PDF;
  options.size = (HwSizeRequest){ .width = { HW_PAGE_COLUMN, HW_LENGTH_PT },
                                  .height = { FIGURE_HEIGHT, HW_LENGTH_PT },
                                  .font_size = 7.5 };
  options.transparent = TRUE;
  if (goal == NULL
      || (!(is_key && order->variants != NULL)
          && !hw_step_figure_init (&figure, step, is_key ? worked : NULL, options, &part, error)))
    return FALSE;

  const int n_rules = is_key ? 0 : N_RULES;
  g_autoptr (GString) response = word_response (order, step, worked, goal);

  hw_pen_make_room (pen, hw_pen_measure (pen, question)
                             + (figure.export != NULL) * (FIGURE_HEIGHT + HW_PAGE_EM)
                             + hw_pen_measure (pen, response->str) + n_rules * RULE_PITCH);
  hw_pen_write (pen, question);
  if (figure.export != NULL)
    hw_pen_draw (pen, &figure.export->sheet, FIGURE_HEIGHT);
  hw_pen_write (pen, response->str);
  rule_lines (pen, n_rules);
  return TRUE;
}

/* A formula that is in @seen, with the same numbers, is not repeated. */
static void
write_working (HwPen *pen, const GPtrArray *formulas, GHashTable *seen)
{
  for (guint i = 0; i < formulas->len; i++)
    if (g_hash_table_add (seen, hw_formula_to_text (formulas->pdata[i])))
      hw_pen_write_formula (pen, formulas->pdata[i]);
}

static void
write_heading (HwPen *pen, const Order *order, const char *student)
{
  const HwLesson *lesson = order->lesson;
  g_autofree char *title = hw_markup_label (lesson->title),
                  *summary = hw_markup_label (lesson->summary),
                  *kind = g_markup_escape_text (hw_paper_kind_name (order->kind), -1);
  g_autofree char *heading =
      g_strdup_printf ("<span size='175%%' weight='bold'>%s</span>\n%s%s%s", title, kind,
                       summary[0] != '\0' ? "  ·  " : "", summary);
  g_autofree char *name =
      student != NULL ? hw_student_name (student) : g_strdup ("______________________________");
  g_autofree char *line = g_markup_printf_escaped ("\n%s  <b>%s</b>", _ ("Name:"), name);

  hw_pen_turn (pen);
  hw_pen_write (pen, heading);
  if (order->kind != HW_PAPER_KEY || student != NULL)
    hw_pen_write (pen, line);
}

/* @variant is nullable. */
static gboolean
write_lesson (HwPen *pen, const Order *order, const HwVariant *variant, GError **error)
{
  const HwLesson *lesson = variant != NULL ? variant->lesson : order->lesson;
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  write_heading (pen, order, variant != NULL ? variant->student : lesson->student);
  for (guint i = 0; i < lesson->steps->len; i++)
    {
      HwJob part = hw_job_part (order->job);
      g_autoptr (HwWorkedStep) worked = variant != NULL
                                            ? hw_worked_step_ref (variant->worked->pdata[i])
                                            : hw_step_work (lesson->steps->pdata[i], &part, error);

      if (worked == NULL || !hw_job_report (order->job, (double) i / lesson->steps->len, error)
          || !write_step (pen, order, lesson->steps->pdata[i], worked, i, error))
        return FALSE;
      if (order->kind == HW_PAPER_KEY)
        write_working (pen, worked->working, seen);
    }
  return TRUE;
}

static gboolean
write_pages (cairo_t *cr, gconstpointer data, GError **error)
{
  const Order *order = data;
  HwPen pen;
  gboolean is_written = TRUE;

  hw_pen_init (&pen, cr);
  for (guint i = 0; i < MAX (1, order->n_variants) && is_written; i++)
    is_written =
        write_lesson (&pen, order, order->variants != NULL ? order->variants[i] : NULL, error);
  hw_pen_finish (&pen);
  return is_written;
}

GBytes *
hw_worksheet (const HwLesson *lesson, HwPaperKind kind, const char *const *replies, HwJob *job,
              GError **error)
{
  if (kind == HW_PAPER_KEY && lesson->student != NULL)
    {
      hw_refuse (error, _ ("this is a student’s copy, which has no answers"));
      return NULL;
    }
  return hw_pdf_encode (HW_PAGE_WIDTH, HW_PAGE_HEIGHT, lesson->title, write_pages,
                        &(Order){ lesson, kind, replies, .job = job }, error);
}

GBytes *
hw_worksheet_of_variants (const HwVariant *const *variants, guint count, HwPaperKind kind,
                          HwJob *job, GError **error)
{
  const HwLesson *lesson = variants[0]->lesson;

  return hw_pdf_encode (HW_PAGE_WIDTH, HW_PAGE_HEIGHT, lesson->title, write_pages,
                        &(Order){ lesson, kind, NULL, variants, count, job }, error);
}
