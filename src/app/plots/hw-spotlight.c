#include "app/plots/hw-spotlight.h"

#include "app/widgets/hw-pair.h"

struct HwSpotlight
{
  GtkWidget *card;
  gboolean expanded; /* as the card was */
  GPtrArray *hidden; /* borrowed: they last as long as the card */
};

static void
hide_others (HwSpotlight *spotlight, GtkWidget *parent)
{
  for (GtkWidget *child = gtk_widget_get_first_child (parent); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    {
      if (child == spotlight->card || !gtk_widget_get_visible (child))
        continue;

      if (!gtk_widget_is_ancestor (spotlight->card, child)
          && (HW_IS_PAIR (child) || gtk_widget_has_css_class (child, "card")))
        {
          g_ptr_array_add (spotlight->hidden, child);
          gtk_widget_set_visible (child, FALSE);
        }
      else
        hide_others (spotlight, child);
    }
}

HwSpotlight *
hw_spotlight_on (GtkWidget *card)
{
  HwSpotlight *spotlight = g_new (HwSpotlight, 1);
  GtkWidget *page = card;

  *spotlight = (HwSpotlight){ card, gtk_widget_get_vexpand (card), g_ptr_array_new () };
  while (!gtk_widget_has_css_class (page, "page"))
    page = gtk_widget_get_parent (page);
  hide_others (spotlight, page);
  gtk_widget_set_vexpand (card, TRUE);
  gtk_widget_add_css_class (card, "enlarged");
  return spotlight;
}

void
hw_spotlight_off (HwSpotlight *spotlight)
{
  for (guint i = 0; i < spotlight->hidden->len; i++)
    gtk_widget_set_visible (spotlight->hidden->pdata[i], TRUE);
  gtk_widget_set_vexpand (spotlight->card, spotlight->expanded);
  gtk_widget_remove_css_class (spotlight->card, "enlarged");
  hw_spotlight_free (spotlight);
}

void
hw_spotlight_free (HwSpotlight *spotlight)
{
  g_ptr_array_unref (spotlight->hidden);
  g_free (spotlight);
}
