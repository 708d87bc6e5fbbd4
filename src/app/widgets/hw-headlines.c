#include "app/widgets/hw-headlines.h"

#include <glib/gi18n.h>

#include "app/widgets/hw-widgets.h"
#include "scenario/hw-describe.h"

#define VALUE_CHARS 9

typedef struct
{
  GtkWidget *holder;
  GtkLabel *name, *value;
} Tile;

struct _HwHeadlines
{
  AdwBin parent_instance;

  GtkFlowBox *box;
  Tile tiles[HW_MAX_HEADLINES];
};

G_DEFINE_FINAL_TYPE (HwHeadlines, hw_headlines, ADW_TYPE_BIN)

void
hw_news_add (HwNews *news, char *name, char *value, const char *meaning)
{
  g_assert (news->count < HW_MAX_HEADLINES);

  news->tiles[news->count].name = name;
  news->tiles[news->count].value = value;
  news->tiles[news->count++].meaning = meaning;
}

void
hw_news_add_promise (HwNews *news, HwPromise promise, HwReading achieved, const char *meaning)
{
  g_autofree char *promised = hw_number_percent (promise.share, 14);
  g_autofree char *share = isnan (achieved.value)
                               ? g_strdup ("–")
                               : hw_describe_achieved_briefly (achieved, promise.share);
  const char *verdict = hw_reading_low (achieved) >= promise.share   ? "✓"
                        : hw_reading_high (achieved) < promise.share ? "✗"
                                                                     : NULL;

  hw_news_add (news, g_strdup_printf (_ ("In time, of %s promised"), promised),
               g_strjoin ("\u00a0", share, verdict, NULL), meaning);
}

void
hw_news_clear (HwNews *news)
{
  for (; news->count > 0; news->count--)
    {
      g_free (news->tiles[news->count - 1].name);
      g_free (news->tiles[news->count - 1].value);
    }
  g_clear_pointer (&news->method, g_free);
}

void
hw_news_free (gpointer news)
{
  hw_news_clear (news);
  g_free (news);
}

/* A value that is too long for its tile gets smaller type. */
static void
show_value (GtkLabel *label, const char *text, int most_chars)
{
  if (g_str_equal (text, gtk_label_get_label (label)))
    return;

  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();

  pango_attr_list_insert (
      attributes, pango_attr_scale_new (CLAMP (
                      (most_chars + 1.0) / (1.0 + (double) g_utf8_strlen (text, -1)), 0.65, 1)));
  gtk_label_set_attributes (label, attributes);
  gtk_label_set_max_width_chars (label, most_chars);
  gtk_label_set_label (label, text);
}

void
hw_headlines_show (HwHeadlines *self, const HwNews *news, GtkLabel *method, gboolean is_refining,
                   gboolean is_concealed)
{
  g_autofree char *text = g_strjoin (" ", news->method, is_refining ? _ ("Refining…") : NULL, NULL);

  hw_label_update (method, text);
  gtk_widget_set_visible (GTK_WIDGET (method), news->method != NULL);
  hw_set_css_class (self->box, "estimates", news->method != NULL);
  gtk_flow_box_set_max_children_per_line (self->box, (guint) MAX (2, news->count));
  for (int i = 0; i < HW_MAX_HEADLINES; i++)
    {
      const Tile *tile = &self->tiles[i];

      gtk_widget_set_visible (tile->holder, i < news->count);

      show_value (tile->value,
                  i >= news->count ? ""
                  : is_concealed   ? "?"
                                   : news->tiles[i].value,
                  news->method != NULL ? 2 * VALUE_CHARS : VALUE_CHARS);
      if (i < news->count && !g_str_equal (news->tiles[i].name, gtk_label_get_label (tile->name)))
        {
          gtk_label_set_label (tile->name, news->tiles[i].name);
          gtk_widget_set_tooltip_text (tile->holder, news->tiles[i].meaning);
        }
    }
}

static void
hw_headlines_class_init (HwHeadlinesClass *class)
{
}

/* The tiles' widths do not depend on their values, so nothing shifts during a drag.
 * Their box must not take the focus: with nothing focusable inside, it would never pass Tab on. */
static void
hw_headlines_init (HwHeadlines *self)
{
  self->box = g_object_new (GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE, "can-focus",
                            FALSE, "homogeneous", TRUE, "min-children-per-line", 2, "row-spacing",
                            6, "column-spacing", 8, "hexpand", TRUE, "vexpand", FALSE, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self->box), "headlines");
  adw_bin_set_child (ADW_BIN (self), GTK_WIDGET (self->box));
  for (Tile *tile = self->tiles; tile < self->tiles + HW_MAX_HEADLINES; tile++)
    {
      GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);

      tile->name = GTK_LABEL (hw_label_new ("", "caption"));
      tile->value = GTK_LABEL (hw_label_new ("", "value"));
      g_object_set (tile->name, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 14, "wrap",
                    TRUE, "lines", 2, "vexpand", TRUE, "yalign", 1.0, NULL);
      g_object_set (tile->value, "ellipsize", PANGO_ELLIPSIZE_END, "width-chars", VALUE_CHARS,
                    NULL);
      gtk_widget_add_css_class (GTK_WIDGET (tile->value), "numeric");
      gtk_accessible_update_relation (GTK_ACCESSIBLE (tile->value),
                                      GTK_ACCESSIBLE_RELATION_DESCRIBED_BY, tile->name, NULL, -1);
      gtk_box_append (GTK_BOX (box), GTK_WIDGET (tile->name));
      gtk_box_append (GTK_BOX (box), GTK_WIDGET (tile->value));
      tile->holder = hw_flow_box_add (self->box, box);
    }
}
