#include "app/pages/hw-over-time-page.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/widgets/hw-headlines.h"
#include "app/widgets/hw-pair.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-error.h"
#include "scenario/hw-describe.h"
#include "study/hw-recovery.h"

#define PLAY_INTERVAL 40 /* ms from one instant to the next */

struct _HwOverTimePage
{
  HwResultsPage parent_instance;

  HwHeadlines *headlines;
  GtkToggleButton *play;
  GtkLabel *method;

  HwPlotCard *course, *traffic, *moment, *service;

  guint timer;
};

G_DEFINE_FINAL_TYPE (HwOverTimePage, hw_over_time_page, HW_TYPE_RESULTS_PAGE)

static HwReading
highest_band (const HwTransient *course)
{
  gsize top = 0;

  for (gsize i = 1; i < course->n_instants; i++)
    if (course->instants[i].values[HW_INSTANT_N_P95]
        > course->instants[top].values[HW_INSTANT_N_P95])
      top = i;
  return hw_transient_read (course, top, HW_INSTANT_N_P95);
}

static HwReading
count_lost (const HwTransient *course)
{
  const HwReading lost = hw_transient_read (course, course->n_instants - 1, HW_INSTANT_LOST);
  const HwReading abandoned =
      hw_transient_read (course, course->n_instants - 1, HW_INSTANT_ABANDONED);

  return (HwReading){ lost.value + abandoned.value, lost.error + abandoned.error, 0,
                      lost.estimated || abandoned.estimated };
}

static void
tell_news (HwNews *news, const HwTransient *course, const HwRecovery *recovery,
           const HwScenario *scenario)
{
  const char *unit = scenario->time_unit;
  hw_news_add (news, g_strdup (_ ("Peak of the mean")), hw_reading_rounded (course->peak),
               _ ("The greatest mean number of customers, in the time that is shown."));
  hw_news_add (news, g_strdup (_ ("Time of the peak")),
               hw_describe_moment (course->peak_time, scenario),
               _ ("When the mean number is greatest."));
  if (course->has_clearing && course->clearing.mean.value != 0)
    {
      hw_news_add (
          news, g_strdup (_ ("Time to clear")), hw_describe_clearing (course->clearing.mean, unit),
          hw_model_counts_servers (&course->model) ? _ ("The mean time until nobody waits.")
                                                   : _ ("The mean time until fewer than the lowest "
                                                        "l are left, or at a fixed level nobody."));
      /* xgettext:no-c-format */
      hw_news_add (news, g_strdup (_ ("95% cleared by")),
                   hw_describe_clearing (course->clearing.p95, unit),
                   _ ("19 times in 20, the backlog is cleared within this time."));
    }
  else
    hw_news_add (news, g_strdup (_ ("Top of the band")), hw_reading_text (highest_band (course), 7),
                 _ ("At the worst moment, 19 times in 20 no more than this many are present."));
  if (recovery->kind != HW_RECOVERY_NO_SURGE)
    hw_news_add (news, g_strdup (_ ("Mean recovers at")), hw_recovery_text (recovery, course, unit),
                 /* xgettext:no-c-format */
                 _ ("When the mean number is back within 10%, or one customer, of its steady "
                    "value, after the surge. A single run may take much longer."));
  if (hw_model_may_lose (&course->model))
    hw_news_add (news, g_strdup (hw_describe_lost (&course->model)),
                 hw_reading_rounded (count_lost (course)),
                 _ ("The mean number who find no room or give up, in the time that is shown."));
}

/* If the course is refused there is no news, and the plots say why. */
static gpointer
study (const HwPlotter *plotter, gconstpointer settings, GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  g_autoptr (GError) failure = NULL;
  const HwTransient *course = hw_cache_transient (plotter->cache, scenario, &scenario->model,
                                                  (HwSpan){ 0 }, plotter->job, &failure);
  HwRecovery recovery;

  if (!hw_error_tolerate (&failure, error)
      || (course != NULL
          && !hw_recovery_find (plotter->cache, scenario, course, &recovery, plotter->job, error)))
    return NULL;

  const HwPromiseCourse *promise =
      course != NULL && scenario->promise.share > 0 ? hw_cache_promise_course (
          plotter->cache, scenario, &scenario->model, (HwSpan){ 0 }, plotter->job, &failure)
                                                    : NULL;

  if (!hw_error_tolerate (&failure, error))
    return NULL;

  HwNews *news = g_new0 (HwNews, 1);

  if (promise != NULL)
    hw_news_add_promise (news, scenario->promise, promise->overall,
                         _ ("The share in time, of all who are admitted in the time that is shown. "
                            "A backlog does not count."));
  if (course != NULL)
    {
      tell_news (news, course, &recovery, scenario);
      news->method = hw_describe_runs (course, promise);
    }
  return news;
}

static void
show (HwResultsPage *page, gpointer news, HwRound round)
{
  HwOverTimePage *self = HW_OVER_TIME_PAGE (page);

  hw_headlines_show (self->headlines, news, self->method, round == HW_ROUND_ROUGH,
                     hw_page_hides (self, HW_HIDE_NUMBERS));
}

/* A whole run of the cursor is one step of the history. */
static gboolean
move_cursor (gpointer data)
{
  HwOverTimePage *self = data;
  HwDocument *document = hw_page_get_document (self);

  if (hw_runner_is_busy (hw_page_get_runner (self)))
    return G_SOURCE_CONTINUE;

  HwScenario *scenario = hw_document_dup_scenario (document);
  const double horizon = hw_scenario_horizon (scenario), step = horizon / (HW_N_INSTANTS - 1);
  const double next = scenario->moment > horizon - step / 2 ? 0 : scenario->moment + step;

  scenario->moment = hw_cache_nearest_instant (scenario, next);
  hw_document_amend (document, scenario, self);
  if (next > horizon - step / 2)
    gtk_toggle_button_set_active (self->play, FALSE);
  return G_SOURCE_CONTINUE;
}

static void
on_play (HwOverTimePage *self)
{
  const gboolean playing = gtk_toggle_button_get_active (self->play);

  gtk_button_set_icon_name (GTK_BUTTON (self->play), playing ? "media-playback-pause-symbolic"
                                                             : "media-playback-start-symbolic");
  g_clear_handle_id (&self->timer, g_source_remove);
  if (playing)
    self->timer = g_timeout_add (PLAY_INTERVAL, move_cursor, self);
  else
    hw_page_refresh (HW_PAGE (self));
}

static void
pause_cursor (HwOverTimePage *self)
{
  gtk_toggle_button_set_active (self->play, FALSE);
}

static GtkToggleButton *
get_play_button (HwPage *page)
{
  return HW_OVER_TIME_PAGE (page)->play;
}

/* A lesson takes room, so it has only the number and the traffic. */
static void
on_replaced (HwOverTimePage *self)
{
  const gboolean has_room = !hw_page_is_in_lesson (self);

  pause_cursor (self);
  hw_set_css_class (self, "brief", !has_room);
  gtk_widget_set_visible (GTK_WIDGET (self->moment), has_room);
  gtk_widget_set_visible (GTK_WIDGET (self->service), has_room);
}

static void
attach (HwPage *page, HwDocument *document)
{
  HwOverTimePage *self = HW_OVER_TIME_PAGE (page);

  hw_results_page_add_card (self, self->course, HW_SLOT_COURSE);
  hw_results_page_add_card (self, self->traffic, HW_SLOT_TRAFFIC);
  hw_results_page_add_card (self, self->moment, HW_SLOT_MOMENT);
  hw_results_page_add_card (self, self->service, HW_SLOT_SERVICE);
  g_signal_connect_object (document, "replaced", G_CALLBACK (on_replaced), page, G_CONNECT_SWAPPED);
}

static void
hw_over_time_page_class_init (HwOverTimePageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  HwResultsPageClass *results_class = HW_RESULTS_PAGE_CLASS (class);

  results_class->study = study;
  results_class->free_findings = hw_news_free;
  results_class->show = show;
  results_class->dup_subject = hw_scenario_course_fingerprint;
  HW_PAGE_CLASS (class)->attach = attach;
  HW_PAGE_CLASS (class)->get_play_button = get_play_button;
  g_type_ensure (HW_TYPE_HEADLINES);
  g_type_ensure (HW_TYPE_PAIR);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("pages/hw-over-time-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwOverTimePage, headlines);
  gtk_widget_class_bind_template_child (widget_class, HwOverTimePage, play);
  gtk_widget_class_bind_template_child (widget_class, HwOverTimePage, method);

  gtk_widget_class_bind_template_child (widget_class, HwOverTimePage, course);
  gtk_widget_class_bind_template_child (widget_class, HwOverTimePage, traffic);
  gtk_widget_class_bind_template_child (widget_class, HwOverTimePage, moment);
  gtk_widget_class_bind_template_child (widget_class, HwOverTimePage, service);
  gtk_widget_class_bind_template_callback (widget_class, on_play);
}

static void
hw_over_time_page_init (HwOverTimePage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  g_signal_connect (self, "unmap", G_CALLBACK (pause_cursor), NULL);
}
