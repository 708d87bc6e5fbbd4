/* Notes on stderr about options that were given, but have no effect. They are not refused, so that
 * a script can pass one set of options to every command. What a scenario file holds is never noted.
 */
#pragma once

#include "base/hw-parser.h"
#include "scenario/hw-field.h"

/* The parts of a scenario that a command reads. */
typedef enum
{
  HW_USES_QUEUE = 1 << 0,
  HW_USES_COSTS = 1 << 1,
  HW_USES_PROMISE = 1 << 2,
  HW_USES_SEARCH = 1 << 3, /* its limits */
  HW_USES_TRAFFIC = 1 << 4,
  HW_USES_MOMENT = 1 << 5,
  HW_USES_MARK = 1 << 6,
  HW_USES_LABELS = 1 << 7, /* the title and the time unit */
  HW_USES_NOTES = 1 << 8,
  HW_USES_PLAN = 1 << 9,
  HW_USES_ALL = (1 << 10) - 1,
} HwUses;

HwUses hw_uses_of_field (const HwField *field);

/* For the model options that lie outside @uses, or that @scenario leaves idle, as it does a cost of
 * losses without a capacity. Without a @scenario, only the former. */
void hw_note_unused_fields (const HwParser *parser, const HwScenario *scenario, HwUses uses);

/* For those of the @options, long names between spaces, that were given. */
void hw_note_unused (const HwParser *parser, const char *options);

/* For each option that takes one value, but was given several. */
void hw_note_repeated (const HwParser *parser);
