/* Settings as they were written, in a file or as options, before they become a scenario. Keeping
 * the text lets later settings override earlier ones, and errors point at their source. */

#pragma once

#include "scenario/hw-field.h"

typedef struct HwSettings HwSettings;

/* What a setting belongs to. */
typedef enum
{
  HW_SECTION_MAIN,
  HW_SECTION_PLOT,                               /* plus an HwSlot */
  HW_SECTION_PIN = HW_SECTION_PLOT + HW_N_SLOTS, /* plus the pin's index; its name is "title" */
  HW_N_SECTIONS = HW_SECTION_PIN + HW_MAX_PINS,
} HwSection;

HwSettings *hw_settings_new (void);
HwSettings *hw_settings_copy (const HwSettings *settings);
void hw_settings_free (HwSettings *settings);

/* Makes a pin exist even if all its settings are defaults. */
void hw_settings_open_section (HwSettings *settings, HwSection section);

/* @origin begins messages about this setting: "--upper", or "FILE:LINE: upper". Fails if @field is
 * already set, except for levels, which add up. */
gboolean hw_settings_add (HwSettings *settings, HwSection section, const HwField *field,
                          const char *value, const char *origin, GError **error);

/* Takes over all of @newer. A rate in it replaces the matching load, and the reverse. */
void hw_settings_override (HwSettings *settings, const HwSettings *newer);

gboolean hw_settings_is_empty (const HwSettings *settings);

/* Stores one section's settings in @target, checking each only by itself. */
gboolean hw_settings_apply (const HwSettings *settings, HwSection section, const HwField *fields,
                            gpointer target, GError **error);

/* Returns a valid scenario, or fails with HW_ERROR_INVALID. */
HwScenario *hw_settings_build (const HwSettings *settings, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwSettings, hw_settings_free)
