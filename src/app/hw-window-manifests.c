/* Taking the window's controller from a Kubernetes manifest. */

#include <glib/gi18n.h>

#include "app/hw-window-private.h"
#include "app/widgets/hw-compat.h"
#include "app/widgets/hw-file-chooser.h"
#include "base/hw-text.h"
#include "scenario/hw-control-choice.h"

void
hw_window_adopt_manifest (HwWindow *self, const HwManifest *manifest)
{
  g_autofree char *notes = NULL;
  g_autoptr (GError) error = NULL;
  HwScenario *scenario =
      hw_scenario_with_manifest (hw_document_get (self->document), manifest, &notes, &error);

  if (scenario == NULL)
    {
      hw_alert (GTK_WIDGET (self), _ ("The Autoscaler Does Not Suit This Traffic"), error);
      return;
    }

  g_autofree char *plain = hw_text_without_options (notes);
  g_autoptr (GString) body = g_string_new (plain);

  g_string_replace (body, "\n", "\n\n", 0);
  hw_document_commit (self->document, scenario, NULL);
  hw_ask (GTK_WIDGET (self), _ ("The Autoscaler Is Now the Controller"), body->str,
          (const HwResponse[]){ { "close", _ ("_Close") }, { NULL } });
}

static void
open_chosen (gpointer self, const char *path)
{
  if (path != NULL)
    hw_window_open (self, path);
}

static void
on_open (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  hw_choose_file_to_open (self, _ ("Open a Manifest"), hw_manifest_extensions, open_chosen);
}

void
hw_window_manifests_init (HwWindow *self)
{
  static const GActionEntry actions[] = { { "open-manifest", on_open } };

  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
}
