#include "report/hw-export.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-markup.h"
#include "base/hw-text.h"
#include "model/hw-model-text.h"
#include "scenario/hw-describe.h"
#include "scenario/hw-field.h"
#include "study/hw-plan-text.h"

/* Lines then break only after the dots between the items of @list. */
static char *
keep_items_whole (const char *list)
{
  GString *text = g_string_new (list);

  g_string_replace (text, " ", "\u00a0", 0);
  g_string_replace (text, "·\u00a0\u00a0", "·  ", 0);
  return g_string_free (text, FALSE);
}

static gboolean
needs_terms (const HwPlotSpec *spec, const HwScenario *scenario)
{
  for (int i = 0; i < hw_plot_count_measures (spec); i++)
    if (hw_measure_is_cost (hw_plot_measure (spec, i)))
      return TRUE;
  return spec->kind != HW_PLOT_SWEEP || scenario->promise.share > 0;
}

/* The first whose settings the caption must add to the model. */
static HwPlotPage
find_page (const HwPlotSource *source)
{
  for (const HwPlotSpec *spec = source->specs; spec < source->specs + source->n_specs; spec++)
    if (hw_plot_info (spec->kind)->page != HW_PLOT_PAGE_EXPLORE
        && needs_terms (spec, source->scenario))
      return hw_plot_info (spec->kind)->page;
  return HW_PLOT_PAGE_EXPLORE;
}

/* Takes @model, and leaves out what all the plots vary. */
static char *
drop_varied (const HwPlotSource *source, char *model)
{
  for (int i = 0; i < source->n_specs; i++)
    if (source->specs[i].kind != HW_PLOT_SWEEP
        || g_strcmp0 (source->specs[i].vary, source->specs->vary) != 0)
      return model;
  for (int i = 0; i < 2; i++)
    {
      const char *variation = i == 0 ? source->specs->vary : source->specs->family;
      g_autofree char *key =
          variation != NULL ? g_strndup (variation, strcspn (variation, "=")) : NULL;
      const HwField *field = key != NULL ? hw_field_find (hw_fields, key, NULL) : NULL;

      if (field == NULL || field->symbol == NULL)
        continue;

      const gboolean is_servers = g_str_equal (field->key, "servers");
      g_autofree char *symbol = g_regex_escape_string (field->symbol, -1), *before = model;
      g_autofree char *pattern =
          g_strdup_printf ("(?<=^|[,:] )%s = [^(][^ ]*( /[^ ,]+,?)? ?", symbol);
      g_autoptr (GRegex) item = g_regex_new (pattern, 0, 0, NULL),
                         kind = g_regex_new ("(?<=^./.)/\\d+", 0, 0, NULL);
      g_autofree char *rest = g_regex_replace_literal (item, before, -1, 0, "", 0, NULL);

      model =
          is_servers ? g_regex_replace_literal (kind, rest, -1, 0, "/c", 0, NULL) : g_strdup (rest);
      if (g_str_has_suffix (model, ", "))
        model[strlen (model) - 2] = '\0';
    }
  return model;
}

/* Markup from which to make the figures again. */
static char *
write_caption (const HwPlotSource *source)
{
  const HwScenario *scenario = source->scenario;
  g_autofree char *title = g_markup_escape_text (scenario->title, -1);
  g_autofree char *upright = drop_varied (
                      source, hw_describe_model (&scenario->model, scenario->time_unit, TRUE)),
                  *model = hw_markup_italicise (upright);
  const HwPlotPage page = find_page (source);
  g_autofree char *listed =
      page == HW_PLOT_PAGE_REPLAY
          ? hw_log_source_name (&scenario->log)
          : (page == HW_PLOT_PAGE_OVER_TIME ? hw_describe_traffic : hw_describe_costs) (scenario);
  g_autofree char *costs = keep_items_whole (listed);
  g_autofree char *second_line =
      page != HW_PLOT_PAGE_EXPLORE ? g_markup_printf_escaped ("\n%s", costs) : NULL;

  return g_strconcat (title, title[0] != '\0' ? "  ·  " : "", model, second_line, NULL);
}

static gboolean
rename_legend (HwExport *self, const GPtrArray *names, gboolean is_preview, GError **error)
{
  hw_plot_rename_legend ((HwFigure **) self->figures->pdata, self->figures->len, names,
                         self->legend);
  if (names->len <= self->legend->len || is_preview)
    return TRUE;

  g_autofree char *all =
      self->legend->len > 0 ? g_strjoinv ("; ", (char **) self->legend->pdata) : NULL;

  if (all == NULL)
    return hw_refuse (error, _ ("this plot has no legend to rename"));
  return hw_refuse (error, _ ("there are more names than the legend has entries: %s"), all);
}

/* One figure takes the heading as its title. Several stand under it. */
static void
apply_heading (HwExport *self, const char *heading)
{
  if (self->figures->len > 1 && heading[0] != '\0')
    {
      self->sheet.heading = heading;
      return;
    }
  for (guint i = 0; i < self->figures->len; i++)
    {
      HwFigure *figure = self->figures->pdata[i];

      g_free (figure->title);
      figure->title = g_strdup (heading);
    }
}

/* An ink has one colour in all of them, as the legend is one. */
static void
join_panels (const HwExport *self, const HwPlotSource *source)
{
  for (guint i = 0; i < self->figures->len; i++)
    {
      HwFigure *figure = self->figures->pdata[i];
      g_autofree char *title = hw_markup_symbols (figure->title);

      figure->heading = g_strdup_printf ("(%c) <span weight='normal'>%s</span>", 'a' + i, title);
    }
  for (int i = source->n_specs - 1; i >= 0; i--)
    hw_plot_recolour ((HwFigure **) self->figures->pdata, self->figures->len, &source->specs[i]);
}

/* The cursor in time says nothing until it has been moved. */
static gboolean
is_idle_cursor (const HwMarker *marker)
{
  return marker->handle == HW_HANDLE_MOMENT && marker->x == 0;
}

static char *
write_plan_caption (const HwPlotSource *source)
{
  g_autofree char *headline = hw_plan_headline (source->plans, source->plan),
                  *promise = hw_plan_describe_promise (source->plans);

  return g_markup_printf_escaped ("%s  ·  %s", headline, promise);
}

static gboolean
build (HwExport *self, const HwPlotSource *source, const HwExportOptions *options, HwCache *cache,
       HwJob *job, GError **error)
{
  HwScenario shown = *source->scenario; /* it borrows */

  shown.n_pins = options->no_pins ? 0 : shown.n_pins;

  const HwPlotter plotter = { &shown,
                              cache,
                              options->n_points,
                              options->format == HW_FORMAT_CSV,
                              job,
                              options->no_markers,
                              options->hides_results };

  for (int i = 0; i < source->n_specs; i++)
    {
      HwFigure *figure = hw_plot_source_build (source, i, &plotter, error);

      if (figure == NULL)
        return FALSE;
      hw_figure_remove_markers (figure, is_idle_cursor);
      for (; figure != NULL; figure = g_steal_pointer (&figure->below))
        g_ptr_array_add (self->figures, figure);
    }
  if (source->heading != NULL)
    apply_heading (self, source->heading);
  if (self->sheet.is_joined)
    join_panels (self, source);
  self->sheet.caption = self->caption = options->no_caption     ? NULL
                                        : source->plans != NULL ? write_plan_caption (source)
                                                                : write_caption (source);
  return rename_legend (self, source->legend, options->preview_pixels > 0, error);
}

HwExport *
hw_export_new (const HwPlotSource *source, const HwExportOptions *options, HwCache *cache,
               HwJob *job, GError **error)
{
  const int n_panels = hw_plot_source_count_panels (source);
  HwSizeRequest size = options->size;
  g_autoptr (HwExport) self = g_new0 (HwExport, 1);

  size.lacks_axes = n_panels == 1 && source->specs->kind == HW_PLOT_CHAIN;
  self->figures = g_ptr_array_new_with_free_func ((GDestroyNotify) hw_figure_unref);
  self->legend = g_ptr_array_new_null_terminated (8, g_free, TRUE);
  self->sheet =
      (HwSheet){ self->figures, .font = options->font, .dark = options->dark,
                 .transparent = options->transparent,
                 .is_joined = n_panels > source->n_specs || (source->is_lettered && n_panels > 1) };

  if (options->format == HW_FORMAT_CSV && source->n_specs > 1)
    {
      hw_refuse (error, _ ("a CSV file holds the data of one plot, not of several"));
      return NULL;
    }
  if (n_panels > HW_MAX_PANELS)
    {
      hw_refuse (error, _ ("a picture can have at most %d panels"), HW_MAX_PANELS);
      return NULL;
    }
  if (!hw_size_resolve (size, options->format, n_panels, &self->sheet.size, error)
      || (options->font != NULL && !hw_font_check (options->font, error)))
    return NULL;

  const gboolean used_locale = hw_number_use_locale (options->local_numbers);
  const gboolean built = build (self, source, options, cache, job, error);

  hw_number_use_locale (used_locale);
  return built ? g_steal_pointer (&self) : NULL;
}

void
hw_export_free (HwExport *self)
{
  g_ptr_array_unref (self->figures);
  g_ptr_array_unref (self->legend);
  g_free (self->caption);
  g_free (self);
}

GBytes *
hw_export_encode (const HwExport *self, const HwExportOptions *options, GError **error)
{
  const gboolean is_preview = options->preview_pixels > 0;
  HwSheet sheet = self->sheet;

  if (options->format == HW_FORMAT_CSV && !is_preview)
    {
      char *csv =
          hw_table_to_csv (((const HwFigure *) self->figures->pdata[0])->table, options->csv_style);

      return g_bytes_new_take (csv, strlen (csv));
    }
  if (is_preview)
    sheet.size.pixel = MAX (sheet.size.width, sheet.size.height) / options->preview_pixels;

  const gboolean used_locale = hw_number_use_locale (options->local_numbers);
  GBytes *bytes = hw_picture_encode (&sheet, is_preview ? HW_FORMAT_PNG : options->format,
                                     options->outlines, error);

  hw_number_use_locale (used_locale);
  return bytes;
}

GBytes *
hw_export (const HwPlotSource *source, const HwExportOptions *options, HwCache *cache, HwJob *job,
           GError **error)
{
  g_autoptr (HwExport) self = hw_export_new (source, options, cache, job, error);

  return self != NULL ? hw_export_encode (self, options, error) : NULL;
}
