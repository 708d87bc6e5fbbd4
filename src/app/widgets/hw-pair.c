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
fits_in_row (GtkWidget *widget, int width)
{
  return width >= 2 * least (widget, GTK_ORIENTATION_HORIZONTAL) + GAP;
}

/* The height of the second child in a stack, if it refuses to expand and so does not get half; or
 * else 0. */
static int
own_height (GtkWidget *second, int width)
{
  int height = 0;

  if (gtk_widget_get_vexpand_set (second) && !gtk_widget_get_vexpand (second))
    gtk_widget_measure (second, GTK_ORIENTATION_VERTICAL, width, &height, NULL, NULL, NULL);
  return height;
}

static int
least_stack (GtkWidget *widget, int width)
{
  const int lower = own_height (gtk_widget_get_last_child (widget), width);
  int upper;

  if (lower == 0)
    return 2 * least (widget, GTK_ORIENTATION_VERTICAL) + GAP;
  gtk_widget_measure (gtk_widget_get_first_child (widget), GTK_ORIENTATION_VERTICAL, width, &upper,
                      NULL, NULL, NULL);
  return upper + GAP + lower;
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
      && !fits_in_row (widget, for_size))
    *minimum = least_stack (widget, for_size);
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

static gboolean
prefers_row (GtkWidget *widget, int width, int height)
{
  if (height < least_stack (widget, width))
    return TRUE;
  return own_height (gtk_widget_get_last_child (widget), width) == 0
         && (width > WIDE * height || (width > height && !is_tall (widget, height)));
}

static void
hw_pair_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  GtkWidget *first = gtk_widget_get_first_child (widget),
            *second = gtk_widget_get_last_child (widget);

  if (only_child (widget) != NULL)
    {
      gtk_widget_size_allocate (only_child (widget), &(GtkAllocation){ 0, 0, width, height }, -1);
      return;
    }
  if (fits_in_row (widget, width) && prefers_row (widget, width, height))
    {
      place_in_row (first, second, width, height);
      return;
    }

  const int room = MAX (height, least_stack (widget, width)) - GAP,
            own = own_height (second, width);
  const int lower = own > 0 ? own : room / 2, upper = own > 0 ? room - own : lower;

  gtk_widget_size_allocate (first, &(GtkAllocation){ 0, 0, width, upper }, -1);
  gtk_widget_size_allocate (second, &(GtkAllocation){ 0, upper + GAP, width, lower }, -1);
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
