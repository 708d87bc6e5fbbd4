#include "base/hw-program.h"

#include "config.h"

#include <glib/gi18n.h>
#include <locale.h>
#include <stdio.h>

#include "base/hw-error.h"

static void
print_out (const char *text)
{
  (void) fputs (text, stdout);
}

static void
print_err (const char *text)
{
  (void) fputs (text, stderr);
}

void
hw_init_program (void)
{
  const char *uninstalled = g_getenv ("HIGHWATER_LOCALEDIR");

  (void) setlocale (LC_ALL, "");
  bindtextdomain (GETTEXT_PACKAGE, uninstalled != NULL ? uninstalled : HW_LOCALEDIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);

  /* GLib's own handlers would turn every ρ into a question mark in the C locale. */
  g_set_print_handler (print_out);
  g_set_printerr_handler (print_err);
}

int
hw_print_error (const GError *error)
{
  const gboolean bad_input =
      g_error_matches (error, HW_ERROR, HW_ERROR_INVALID) || error->domain == G_OPTION_ERROR;

  g_printerr ("%s: %s\n", g_get_prgname (), error->message);
  return bad_input ? 2 : 1;
}
