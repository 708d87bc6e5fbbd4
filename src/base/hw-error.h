/* The error domain of the whole program. */

#pragma once

#include <glib.h>

#define HW_ERROR (hw_error_quark ())

typedef enum
{
  HW_ERROR_INVALID,   /* the input is wrong, and the message says what is allowed */
  HW_ERROR_TOO_LARGE, /* the input is valid, but its answer is out of reach */
  HW_ERROR_FAILED,
} HwError;

GQuark hw_error_quark (void);

/* Sets HW_ERROR_INVALID. Always returns FALSE, so that a check can end in one statement. */
gboolean hw_refuse (GError **error, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Sets HW_ERROR_TOO_LARGE, and returns FALSE. */
gboolean hw_give_up (GError **error, const char *message);

/* Adds @text to the message of an error that is set. It, too, returns FALSE. */
gboolean hw_error_append (GError **error, const char *text);

/* Moves *@failure to @error. Returns TRUE if there is none. */
gboolean hw_error_pass (GError **failure, GError **error);

/* For work that can do without an answer. Returns TRUE if *@failure is NULL or of HW_ERROR. Any
 * other, such as a cancellation, moves to @error. */
gboolean hw_error_tolerate (GError **failure, GError **error);
