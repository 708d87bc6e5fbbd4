/* Puts a scenario under another kind of controller, with settings that are a fair start. */

#pragma once

#include "scenario/hw-manifest.h"

/* Thresholds, a target or shifts. It stays valid. */
void hw_scenario_choose_control (HwScenario *scenario, HwControl control);

/* A copy of @scenario under the autoscaler of @manifest. The caller frees it, and the @notes, which
 * are set even if this fails. */
HwScenario *hw_scenario_with_manifest (const HwScenario *scenario, const HwManifest *manifest,
                                       char **notes, GError **error);
