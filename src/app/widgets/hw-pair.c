#include "app/widgets/hw-pair.h"

#include "app/widgets/hw-widgets.h"

#define GAP 10
#define WIDE 1.7 /* times its height */
#define TALL 41  /* times the size of the font, for two plots with their headers */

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

/* The child that is alone, if the other is hidden; or else NULL. */
static GtkWidget *
only_child (GtkWidget *widget)
{
  GtkWidget *first = gtk_widget_get_first_child (widget),
            *second = gtk_widget_get_last_child (widget);

  return !gtk_widget_get_visible (first) ? second : !gtk_widget_get_visible (second) ? first : NULL;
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
  if (orientation == GTK_ORIENTATION_VERTICAL && for_size >= 0 && only_child (widget) == NULL
      && !fits_twice (widget, GTK_ORIENTATION_HORIZONTAL, for_size))
    *minimum = 2 * *minimum + GAP;
  *natural = *minimum;
}

/* How much wider than @half the child would like to be. */
static int
excess (GtkWidget *child, int half)
{
  int natural;

  gtk_widget_measure (child, GTK_ORIENTATION_HORIZONTAL, -1, NULL, &natural, NULL, NULL);
  return natural - half;
}

/* A child that is too wide for its half gets what the other can spare. */
static void
place_in_row (GtkWidget *first, GtkWidget *second, int width, int height)
{
  const int half = (width - GAP) / 2;
  const int left = excess (first, half), right = excess (second, half);
  const int split = half + MAX (0, MIN (left, -right)) - MAX (0, MIN (right, -left));

  gtk_widget_size_allocate (first, &(GtkAllocation){ 0, 0, split, height }, -1);
  gtk_widget_size_allocate (second, &(GtkAllocation){ split + GAP, 0, width - split - GAP, height },
                            -1);
}

static gboolean
is_tall (GtkWidget *widget, int height)
{
  return height >= TALL * hw_font_pixels (widget);
}

static void
hw_pair_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  GtkWidget *first = gtk_widget_get_first_child (widget),
            *second = gtk_widget_get_last_child (widget);
  const int half = MAX ((height - GAP) / 2, least (widget, GTK_ORIENTATION_VERTICAL));

  if (only_child (widget) != NULL)
    {
      gtk_widget_size_allocate (only_child (widget), &(GtkAllocation){ 0, 0, width, height }, -1);
      return;
    }
  if (fits_twice (widget, GTK_ORIENTATION_HORIZONTAL, width)
      && (width > WIDE * height || (width > height && !is_tall (widget, height))
          || !fits_twice (widget, GTK_ORIENTATION_VERTICAL, height)))
    {
      place_in_row (first, second, width, height);
      return;
    }
  gtk_widget_size_allocate (first, &(GtkAllocation){ 0, 0, width, half }, -1);
  gtk_widget_size_allocate (second, &(GtkAllocation){ 0, half + GAP, width, half }, -1);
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
