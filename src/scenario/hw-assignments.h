/* The key=value pairs of a file or of options, as they were written, before they become a scenario.
 * Keeping the text lets later ones override earlier ones, and errors point at their source. */

#pragma once

#include "scenario/hw-field.h"

typedef struct HwAssignments HwAssignments;

/* What an assignment belongs to. */
typedef enum
{
  HW_SECTION_MAIN,
  HW_SECTION_LOG,
  HW_SECTION_PLOT,                               /* plus an HwSlot */
  HW_SECTION_PIN = HW_SECTION_PLOT + HW_N_SLOTS, /* plus the pin's index; its name is "title" */
  HW_N_SECTIONS = HW_SECTION_PIN + HW_MAX_PINS,
} HwSection;

HwAssignments *hw_assignments_new (void);
HwAssignments *hw_assignments_copy (const HwAssignments *assignments);
void hw_assignments_free (HwAssignments *assignments);

/* Makes a pin exist even if all its assignments are defaults. */
void hw_assignments_open_section (HwAssignments *assignments, HwSection section);

/* @origin begins messages about this assignment: "--upper", or "FILE:LINE: upper". Fails if @field
 * is already set, except for lists, which add up. */
gboolean hw_assignments_add (HwAssignments *assignments, HwSection section, const HwField *field,
                             const char *value, const char *origin, GError **error);

/* Copies all of @newer. Each replaces what it covers, as a rate does the matching load. */
void hw_assignments_override (HwAssignments *assignments, const HwAssignments *newer);

/* The text for a key of the main section; "" if it has none. */
const char *hw_assignments_get (const HwAssignments *assignments, const char *key);

typedef void (*HwAssignmentFunc) (HwSection section, const HwField *field, const char *value,
                                  gpointer data);

/* In the order in which they were given. */
void hw_assignments_foreach (const HwAssignments *assignments, HwAssignmentFunc func,
                             gpointer data);

gboolean hw_assignments_is_empty (const HwAssignments *assignments);

/* Stores one section's assignments in @target, checking each only by itself. */
gboolean hw_assignments_apply (const HwAssignments *assignments, HwSection section,
                               const HwField *fields, gpointer target, GError **error);

/* Returns a valid scenario, which the caller frees, or fails with HW_ERROR_INVALID. */
HwScenario *hw_assignments_build (const HwAssignments *assignments, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwAssignments, hw_assignments_free)
