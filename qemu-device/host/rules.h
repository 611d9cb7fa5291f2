/*
 * The rule checker's record: which rules have been broken, and how often
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_RULES_H
#define HW_DISPLAY_TFBVC_RULES_H

typedef struct TfbvcRules {
    /* There is one entry for each rule that has been broken, oldest first. */
    GArray *breaches;
} TfbvcRules;

void tfbvc_rules_init(TfbvcRules *rules);
void tfbvc_rules_finalize(TfbvcRules *rules);

#endif
