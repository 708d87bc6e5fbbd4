/* GOptionContext, for options as people type them: -u5, -u=5, --rho_n and --Rho-N. */

#pragma once

#include <glib.h>

typedef struct HwParser HwParser;

/* As the description of an option's value: it has one only after "=", and is "yes" otherwise. */
#define HW_SWITCH_VALUE "[yes|no]"

/* The long name for another spelling of an option, or else @name itself. */
typedef const char *(*HwSynonymFunc) (const char *name);

/* @usage follows the options in --help, and is nullable. */
HwParser *hw_parser_new (const char *usage, const char *summary, HwSynonymFunc synonym);
void hw_parser_free (HwParser *parser);

/* Copies @entries, whose texts must last. They go into the main group, or else into @group, which
 * it takes. */
void hw_parser_add (HwParser *parser, GOptionGroup *group, const GOptionEntry *entries);

/* Leaves in @arguments the first one and those that are not options. For an option that is not
 * known, the message suggests the nearest. */
gboolean hw_parser_parse (HwParser *parser, GStrv *arguments, GError **error);

/* How often an option was given, after parsing. */
int hw_parser_count (const HwParser *parser, const char *long_name);

/* The long names of those that were given several values, other than into an array. The caller
 * unrefs the list. */
GPtrArray *hw_parser_list_repeated (const HwParser *parser);

/* @help followed by the default, unless that is NULL or empty. The result is never freed. */
const char *hw_parser_help (const char *help, const char *fallback);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwParser, hw_parser_free)
