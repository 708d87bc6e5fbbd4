/* Keeps the sweep of a card up to date on a worker of its own, so that no other plot waits for it.
 */

#pragma once

#include "app/document/hw-runner.h"
#include "app/plots/hw-plot-card.h"

/* It does not reference @card. */
HwRunner *hw_sweeper_new (HwPlotCard *card);

/* A coarse picture comes first, and is then filled in. */
void hw_sweeper_submit (HwRunner *sweeper, const HwScenario *scenario, HwSlot slot,
                        gboolean hides_results);
