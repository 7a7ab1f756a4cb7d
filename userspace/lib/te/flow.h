/* SPDX-License-Identifier: GPL-2.0 */
/* Suurballe's algorithm: two disjoint paths as a flow of least cost. For lib/te/ alone. */
#ifndef ISIS_LIB_TEFLOW_H
#define ISIS_LIB_TEFLOW_H

#include "lib/te/risk.h"
#include "lib/te/search.h"

/*
 * Fills two empty @paths. No valid pair is cheaper, and without this one there is none.
 * But a flow knows nothing of SRLGs, of two nodes for one LAN, or of the ASes that a
 * path has left.
 */
bool te_flow_find(const struct te_search *search, const struct te_risks *risks,
		  struct te_path *paths);

#endif
