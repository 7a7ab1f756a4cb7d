// SPDX-License-Identifier: GPL-2.0
/* The labels of adjacency SIDs. */
#include "core/memory.h"
#include "sr/sr.h"

/* Returns 0 if there is none for now. */
static u32 label_claim(struct isis_sr *sr, struct isis_adj *adj)
{
	const struct isis_label_block *srlb = &sr->config->srlb;
	u32 label;
	int err;

	err = xa_alloc(&sr->labels, &label, adj, XA_LIMIT(srlb->first, srlb->last), ISIS_GFP);
	if (err == -EBUSY)
		sr->labels_lacking = true;
	else if (err)
		isis_retry(sr->core, &sr->label_timer);
	return err ? 0 : label;
}

static void label_release(struct isis_sr *sr, u32 label)
{
	xa_erase(&sr->labels, label);
	if (sr->labels_lacking)
		isis_timer_soon(&sr->core->loop, &sr->label_timer);
}

/* An adjacency that is up has a label from the SRLB for each family, while the block lasts. */
void isis_sr_label_adjacency(struct isis_sr *sr, struct isis_adj *adj)
{
	const struct isis_label_block *srlb = &sr->config->srlb;
	struct isis_nexthop gateway;
	bool wanted;
	int family;
	u32 *label;

	for (family = 0; family < ISIS_FAMILIES; family++) {
		label = &adj->label[family];
		wanted = sr->config->on && adj->state == ISIS_ADJ_UP &&
			 isis_adj_gateway(adj, family, &gateway);
		if (wanted && *label >= srlb->first && *label <= srlb->last)
			continue;
		if (*label)
			label_release(sr, *label);
		*label = wanted ? label_claim(sr, adj) : 0;
	}
}

void isis_sr_label_circuit(struct isis_sr *sr, const struct isis_circuit *circuit)
{
	struct isis_adj *adj;

	list_for_each_entry(adj, &circuit->adjacencies, list)
		isis_sr_label_adjacency(sr, adj);
}

void isis_sr_retry_labels(struct isis_timer *timer)
{
	struct isis_sr *sr = container_of(timer, struct isis_sr, label_timer);
	const struct isis_circuit *circuit;

	sr->labels_lacking = false;
	list_for_each_entry(circuit, &sr->circuits->list, list)
		isis_sr_label_circuit(sr, circuit);
	sr->labelled(sr->core);
	isis_segments_changed(sr);
}
