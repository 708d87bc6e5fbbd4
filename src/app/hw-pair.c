#include "app/hw-pair.h"

#define GAP 10
#define WIDE 1.7 /* times its height */
#define TALL 600 /* pixels, for two plots with their headers */

struct _HwPair
{
  GtkWidget parent_instance;
};

G_DEFINE_FINAL_TYPE (HwPair, hw_pair, GTK_TYPE_WIDGET)

/* What the more demanding child needs. */
static int
least (GtkWidget *widget, GtkOrientation orientation)
{
  int most = 0, minimum;

  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    {
      gtk_widget_measure (child, orientation, -1, &minimum, NULL, NULL, NULL);
      most = MAX (most, minimum);
    }
  return most;
}

static gboolean
fits_twice (GtkWidget *widget, GtkOrientation orientation, int size)
{
  return size >= 2 * least (widget, orientation) + GAP;
}

static GtkSizeRequestMode
hw_pair_get_request_mode (GtkWidget *widget)
{
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void
hw_pair_measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                 int *natural, int *minimum_baseline, int *natural_baseline)
{
  *minimum = least (widget, orientation);
  if (orientation == GTK_ORIENTATION_VERTICAL && for_size >= 0
      && !fits_twice (widget, GTK_ORIENTATION_HORIZONTAL, for_size))
    *minimum = 2 * *minimum + GAP;
  *natural = *minimum;
}

static void
hw_pair_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  const gboolean in_row = fits_twice (widget, GTK_ORIENTATION_HORIZONTAL, width)
                          && (width > WIDE * height || (width > height && height < TALL)
                              || !fits_twice (widget, GTK_ORIENTATION_VERTICAL, height));
  GtkAllocation place = {
    0, 0, in_row ? (width - GAP) / 2 : width,
    in_row ? height : MAX ((height - GAP) / 2, least (widget, GTK_ORIENTATION_VERTICAL))
  };

  gtk_widget_size_allocate (gtk_widget_get_first_child (widget), &place, -1);
  place.x = width - place.width;
  place.y = in_row ? 0 : place.height + GAP;
  gtk_widget_size_allocate (gtk_widget_get_last_child (widget), &place, -1);
}

static void
hw_pair_dispose (GObject *object)
{
  for (GtkWidget *child; (child = gtk_widget_get_first_child (GTK_WIDGET (object))) != NULL;)
    gtk_widget_unparent (child);
  G_OBJECT_CLASS (hw_pair_parent_class)->dispose (object);
}

static void
hw_pair_class_init (HwPairClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = hw_pair_dispose;
  widget_class->get_request_mode = hw_pair_get_request_mode;
  widget_class->measure = hw_pair_measure;
  widget_class->size_allocate = hw_pair_size_allocate;
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void
hw_pair_init (HwPair *self)
{
}
