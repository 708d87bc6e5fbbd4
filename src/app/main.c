#include "app/hw-application.h"
#include "base/hw-program.h"

int
main (int argc, char **argv)
{
  hw_init_program ();
  g_set_application_name ("Highwater");

  g_autoptr (HwApplication) application = hw_application_new ();

  return g_application_run (G_APPLICATION (application), argc, argv);
}
