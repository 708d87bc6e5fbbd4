#include "app/pages/hw-over-time-page.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/plots/hw-plot-card.h"
#include "app/widgets/hw-headlines.h"
#include "app/widgets/hw-pair.h"
#include "app/widgets/hw-widgets.h"
#include "engine/hw-solve.h"
#include "scenario/hw-describe.h"

#define PLAY_INTERVAL 40 /* ms from one instant to the next */

struct _HwOverTimePage
{
  HwPage parent_instance;

  HwHeadlines *headlines;
  GtkToggleButton *play;
  GtkLabel *method;

  HwPlotCard *course, *traffic, *moment, *service;

  guint timer;
  guint64 customers; /* of the best estimate so far, */
  char *subject;     /* for this */
};

G_DEFINE_FINAL_TYPE (HwOverTimePage, hw_over_time_page, HW_TYPE_PAGE)

typedef struct
{
  HwScenario *scenario;
  guint64 customers;
} Request;

typedef struct
{
  HwFigure *figures[HW_N_SLOTS];
  HwNews news;
  gboolean can_refine;
  guint64 customers;
  char *subject;
} Result;

static HwPlotCard *
card_of (HwOverTimePage *self, HwSlot slot)
{
  return (HwPlotCard *[]){ self->course, self->traffic, self->moment,
                           self->service }[slot - HW_SLOT_COURSE];
}

static void
request_free (gpointer data)
{
  hw_scenario_free (((Request *) data)->scenario);
  g_free (data);
}

static void
result_free (gpointer data)
{
  Result *result = data;

  for (int slot = 0; slot < HW_N_SLOTS; slot++)
    g_clear_pointer (&result->figures[slot], hw_figure_unref);
  hw_news_clear (&result->news);
  g_free (result->subject);
  g_free (result);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Result, result_free)

/* All that the course depends on. */
static char *
subject_of (const HwScenario *scenario)
{
  g_autofree char *model = hw_model_fingerprint (&scenario->model),
                  *traffic = hw_traffic_fingerprint (&scenario->traffic);

  return g_strdup_printf ("%a %s %s", scenario->until, model, traffic);
}

static HwReading
highest_band (const HwCourse *course)
{
  gsize top = 0;

  for (gsize i = 1; i < course->n_instants; i++)
    if (course->instants[i].values[HW_TRACK_N_P95] > course->instants[top].values[HW_TRACK_N_P95])
      top = i;
  return hw_course_read (course, top, HW_TRACK_N_P95);
}

static void
tell_news (HwNews *news, const HwCourse *course, const char *unit)
{
  hw_news_add (news, g_strdup (_ ("Peak of the mean")), hw_reading_rounded (course->peak),
               _ ("The greatest mean number of customers, in the time that is shown."));
  hw_news_add (news, g_strdup (_ ("Time of the peak")),
               hw_reading_with_unit (course->peak_time, HW_UNIT_TIME, unit),
               _ ("When the mean number is greatest."));
  if (course->has_clearing && course->clearing.mean.value != 0)
    {
      hw_news_add (
          news, g_strdup (_ ("Time to clear")), hw_describe_clearing (course->clearing.mean, unit),
          _ ("The mean time until fewer than the lowest l are left, or at a fixed level nobody."));
      hw_news_add (news, g_strdup (_ ("95th percentile")),
                   hw_describe_clearing (course->clearing.p95, unit),
                   _ ("19 times in 20, the backlog is cleared within this time."));
    }
  else
    hw_news_add (news, g_strdup (_ ("Top of the band")), hw_reading_text (highest_band (course), 7),
                 _ ("At the worst moment, 19 times in 20 no more than this many are present."));
  if (course->model.capacity > 0)
    hw_news_add (
        news, g_strdup (_ ("Turned away")),
        hw_reading_rounded (hw_course_read (course, course->n_instants - 1, HW_TRACK_LOST)),
        _ ("The mean number who find no room, in the time that is shown."));
  news->method = hw_describe_runs (course);
}

static gpointer
work (gpointer data, HwCache *cache, HwJob *job, GError **error)
{
  const Request *request = data;
  const HwScenario *scenario = request->scenario;
  const HwPlotter plotter = { scenario, cache, HW_CURVE_POINTS, FALSE, job };
  g_autoptr (Result) result = g_new0 (Result, 1);

  hw_cache_set_customers (cache, request->customers);
  for (HwSlot slot = HW_SLOT_COURSE; slot <= HW_SLOT_SERVICE; slot++)
    if ((result->figures[slot] = hw_plot (&plotter, &scenario->plots[slot], error)) == NULL)
      return NULL;

  /* If it is refused, the plots say why. */
  const HwCourse *course =
      hw_cache_course (cache, scenario, &scenario->model, (HwSpan){ 0 }, job, NULL);

  if (course != NULL)
    tell_news (&result->news, course, scenario->time_unit);
  result->can_refine = hw_cache_can_refine (cache);
  result->customers = request->customers;
  result->subject = subject_of (scenario);
  return g_steal_pointer (&result);
}

static Request *
request_new (const HwScenario *scenario, guint64 customers)
{
  return g_memdup2 (&(Request){ hw_scenario_copy (scenario), customers }, sizeof (Request));
}

/* A move of the cursor keeps the best estimate so far. */
static gpointer
make_request (HwPage *page, const HwScenario *scenario)
{
  HwOverTimePage *self = HW_OVER_TIME_PAGE (page);
  g_autofree char *subject = subject_of (scenario);

  return request_new (scenario, g_strcmp0 (subject, self->subject) == 0 ? self->customers
                                                                        : HW_QUICK_CUSTOMERS);
}

static void
deliver (gpointer owner, gpointer data, const GError *error)
{
  HwOverTimePage *self = owner;
  Result *result = data;

  g_return_if_fail (error == NULL);

  for (HwSlot slot = HW_SLOT_COURSE; slot <= HW_SLOT_SERVICE; slot++)
    hw_plot_card_set_figure (card_of (self, slot), result->figures[slot], NULL);
  if (hw_page_hides (self, HW_HIDE_NUMBERS))
    hw_news_conceal (&result->news);
  hw_headlines_show (self->headlines, &result->news, self->method, result->can_refine);
  g_free (self->subject);
  self->subject = g_steal_pointer (&result->subject);
  self->customers = result->customers;
  if (result->can_refine && self->timer == 0)
    hw_runner_submit_spare (hw_page_get_runner (self),
                            request_new (hw_document_get (hw_page_get_document (self)),
                                         hw_solve_refine (result->customers)));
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
  const gboolean has_room = !hw_document_get_stage (hw_page_get_document (self))->is_set;

  pause_cursor (self);
  gtk_widget_set_visible (GTK_WIDGET (self->moment), has_room);
  gtk_widget_set_visible (GTK_WIDGET (self->service), has_room);
}

static void
attach (HwPage *page, HwDocument *document)
{
  for (HwSlot slot = HW_SLOT_COURSE; slot <= HW_SLOT_SERVICE; slot++)
    hw_plot_card_attach (card_of (HW_OVER_TIME_PAGE (page), slot), document, slot);
  g_signal_connect_object (document, "replaced", G_CALLBACK (on_replaced), page, G_CONNECT_SWAPPED);
}

static void
hw_over_time_page_finalize (GObject *object)
{
  g_free (HW_OVER_TIME_PAGE (object)->subject);
  G_OBJECT_CLASS (hw_over_time_page_parent_class)->finalize (object);
}

static void
hw_over_time_page_class_init (HwOverTimePageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  HwPageClass *page_class = HW_PAGE_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = hw_over_time_page_finalize;
  page_class->work = (HwWork){ work, deliver, request_free, result_free };
  page_class->attach = attach;
  page_class->get_play_button = get_play_button;
  page_class->make_request = make_request;
  g_type_ensure (HW_TYPE_HEADLINES);
  g_type_ensure (HW_TYPE_PAIR);
  g_type_ensure (HW_TYPE_PLOT_CARD);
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
