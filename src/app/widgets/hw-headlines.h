/* A row of large numbers with their names. */

#pragma once

#include <adwaita.h>

#include "base/hw-number.h"
#include "model/hw-terms.h"

#define HW_TYPE_HEADLINES (hw_headlines_get_type ())
G_DECLARE_FINAL_TYPE (HwHeadlines, hw_headlines, HW, HEADLINES, AdwBin)

#define HW_MAX_HEADLINES 6

/* It owns its texts, other than @meaning. A worker may fill it. */
typedef struct
{
  int count;
  struct
  {
    char *name, *value;
    const char *meaning;
  } tiles[HW_MAX_HEADLINES];
  char *method; /* NULL if they are exact */
} HwNews;

/* Takes @name and @value. */
void hw_news_add (HwNews *news, char *name, char *value, const char *meaning);

/* The share in time, with a mark for whether it is enough. */
void hw_news_add_promise (HwNews *news, HwPromise promise, HwReading achieved, const char *meaning);

void hw_news_clear (HwNews *news);

/* The same for one that is from g_new0(), which it frees. */
void hw_news_free (gpointer news);

/* If they are estimates, the label @method says so. With @is_concealed, question marks stand in for
 * the values. */
void hw_headlines_show (HwHeadlines *self, const HwNews *news, GtkLabel *method,
                        gboolean is_refining, gboolean is_concealed);
