#include "report/hw-worksheet.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-markup.h"
#include "base/hw-text.h"
#include "report/hw-export.h"
#include "report/hw-pen.h"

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

/* A figure that cannot be drawn is left out. */
static gboolean
draw_figures (HwPen *pen, const HwScenario *scenario, const char *page, HwHidden hidden, HwJob *job,
              GError **error)
{
  g_autoptr (HwPlotSource) source = hw_plot_source_new (
      scenario, &scenario->plots[hidden & HW_HIDE_ADVICE ? HW_SLOT_FIRST : hw_slot_of_page (page)],
      2);
  g_autoptr (HwCache) cache = hw_cache_new ();
  g_autoptr (GError) failure = NULL;
  HwExportOptions options = hw_export_defaults ();

  options.format = HW_FORMAT_PDF;
  options.size = (HwSizeRequest){ .width = { HW_PAGE_COLUMN, HW_LENGTH_PT },
                                  .height = { FIGURE_HEIGHT, HW_LENGTH_PT },
                                  .font_size = 7.5 };
  options.transparent = options.local_numbers = TRUE;
  options.hides_results = (hidden & HW_HIDE_NUMBERS) != 0;

  g_autoptr (HwExport) figures = hw_export_new (source, &options, cache, job, &failure);

  if (figures == NULL)
    return hw_error_tolerate (&failure, error);
  hw_pen_draw (pen, &figures->sheet, FIGURE_HEIGHT);
  return TRUE;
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

/* What stands below the figures. */
static GString *
word_response (const HwStep *step, const HwWorkedStep *worked, const char *goal, HwPaperKind kind,
               const char *reply)
{
  GString *markup = g_string_new (NULL);

  if (kind == HW_PAPER_REPLIES)
    {
      add_line (markup, "b", hw_reply_describe (step, reply));
      return markup;
    }
  add_line (markup, "span", g_strdup (goal));
  if (kind == HW_PAPER_WORKSHEET && (step->goal.count > 0 || g_str_equal (step->page, "simulate")))
    add_line (markup, "i", g_strdup (_ ("For this step, open the lesson in Highwater.")));
  if (kind == HW_PAPER_KEY)
    add_line (markup, "span", g_strdup (worked->answer));
  for (int i = 0; step->choices[i] != NULL; i++)
    {
      const gboolean is_marked = kind == HW_PAPER_KEY && i == step->correct;
      const char *reason = kind == HW_PAPER_KEY ? hw_step_reason (step, i) : NULL;

      add_line (markup, is_marked ? "b" : "span",
                g_strconcat (is_marked ? "●  " : "○  ", step->choices[i],
                             reason != NULL ? " – " : NULL, reason, NULL));
    }
  return markup;
}

static gboolean
write_step (HwPen *pen, const HwLesson *lesson, guint index, HwPaperKind kind, const char *reply,
            HwJob *job, GError **error)
{
  const HwStep *step = lesson->steps->pdata[index];
  g_autoptr (HwWorkedStep) worked = hw_step_work (step, job, error);

  if (worked == NULL)
    return FALSE;

  const gboolean is_key = kind == HW_PAPER_KEY,
                 has_figures =
                     is_key
                     || (kind == HW_PAPER_WORKSHEET && !(step->stage.hidden & HW_HIDE_PLOTS));
  g_autofree char *goal =
      is_key ? hw_step_word_goal (step, worked->after, job, error) : g_strdup (worked->goal);

  if (goal == NULL)
    return FALSE;

  const int n_rules = kind == HW_PAPER_WORKSHEET ? N_RULES : 0;
  g_autofree char *typeset = hw_markup_prose (worked->question);
  g_autofree char *question = g_strdup_printf ("<b>%u.</b>  %s", index + 1, typeset);
  g_autoptr (GString) response = word_response (step, worked, goal, kind, reply);

  pen->y += 0.6 * HW_PAGE_EM;
  hw_pen_make_room (pen, hw_pen_measure (pen, question) + has_figures * (FIGURE_HEIGHT + HW_PAGE_EM)
                             + hw_pen_measure (pen, response->str) + n_rules * RULE_PITCH);
  hw_pen_write (pen, question);
  if (has_figures
      && !draw_figures (pen, is_key ? worked->after : step->before,
                        is_key ? step->page_after : step->page, is_key ? 0 : step->stage.hidden,
                        job, error))
    return FALSE;
  hw_pen_write (pen, response->str);
  rule_lines (pen, n_rules);
  return TRUE;
}

typedef struct
{
  const HwLesson *lesson;
  HwPaperKind kind;
  const char *const *replies;
  HwJob *job;
} Order;

static gboolean
write_pages (cairo_t *cr, gconstpointer data, GError **error)
{
  const Order *order = data;
  const HwLesson *lesson = order->lesson;
  g_autofree char *heading = g_markup_printf_escaped (
      "<span size='175%%' weight='bold'>%s</span>\n%s%s%s", lesson->title,
      hw_paper_kind_name (order->kind), lesson->summary[0] != '\0' ? "  ·  " : "", lesson->summary);
  g_autofree char *name =
      g_markup_printf_escaped ("\n%s  ______________________________", _ ("Name:"));
  HwPen pen;
  gboolean is_written = TRUE;

  hw_pen_init (&pen, cr);
  hw_pen_write (&pen, heading);
  if (order->kind != HW_PAPER_KEY)
    hw_pen_write (&pen, name);
  for (guint i = 0; i < lesson->steps->len && is_written; i++)
    {
      HwJob part = hw_job_part (order->job);

      is_written =
          hw_job_report (order->job, (double) i / lesson->steps->len, error)
          && write_step (&pen, lesson, i, order->kind,
                         order->kind == HW_PAPER_REPLIES ? order->replies[i] : NULL, &part, error);
    }
  hw_pen_finish (&pen);
  return is_written;
}

GBytes *
hw_worksheet (const HwLesson *lesson, HwPaperKind kind, const char *const *replies, HwJob *job,
              GError **error)
{
  return hw_pdf_encode (HW_PAGE_WIDTH, HW_PAGE_HEIGHT, lesson->title, write_pages,
                        &(Order){ lesson, kind, replies, job }, error);
}
