// SPDX-License-Identifier: GPL-2.0
/* The labels of adjacency SIDs. */
#include "core/memory.h"
#include "sr/internal.h"

static bool in_srlb(const struct isis_sr *sr, u32 label)
{
	return label >= sr->config->srlb.first && label <= sr->config->srlb.last;
}

/* One of @block. Returns 0 if there is none for now. */
static u32 label_claim(struct isis_sr *sr, const struct isis_adj *adj,
		       const struct isis_label_block *block)
{
	struct isis_segment *segment = kzalloc(sizeof(*segment), ISIS_GFP);
	int err = -ENOMEM;

	if (segment)
		err = xa_alloc(&sr->labels, &segment->label, segment,
			       XA_LIMIT(block->first, block->last), ISIS_GFP);
	if (err == -EBUSY)
		sr->labels_lacking = true;
	else if (err)
		isis_retry(sr->core, &sr->label_timer);
	if (err) {
		kfree(segment);
		return 0;
	}
	segment->kind = ISIS_SID_ADJACENCY;
	segment->index = segment->label;
	segment->system_id = adj->system_id;
	isis_segment_link(sr, segment);
	return segment->label;
}

static void label_release(struct isis_sr *sr, u32 label)
{
	struct isis_segment *segment = xa_erase(&sr->labels, label);

	isis_segment_unlink(sr, segment);
	kfree(segment);
	/* Any other may be a prefix's by now, or else it goes with its block. */
	if (in_srlb(sr, label))
		isis_fib_label_unset(sr->fib, label);
	if (sr->labels_lacking)
		isis_timer_soon(&sr->core->loop, &sr->label_timer);
}

/* An adjacency that is up has a label from the SRLB for each family, while the block lasts. */
void isis_sr_label_adjacency(struct isis_sr *sr, struct isis_adj *adj)
{
	struct isis_nexthop gateway;
	bool wanted;
	int family;
	u32 *label;

	for (family = 0; family < ISIS_FAMILIES; family++) {
		label = &adj->label[family];
		wanted = sr->config->on && adj->state == ISIS_ADJ_UP &&
			 isis_adj_gateway(adj, family, &gateway);
		if (*label && !(wanted && in_srlb(sr, *label))) {
			label_release(sr, *label);
			*label = 0;
		}
		/* The saved labels go first. */
		if (wanted && !*label && !isis_is_mute(sr->core))
			*label = label_claim(sr, adj, &sr->config->srlb);
		if (*label && !isis_fib_label_set(sr->fib, *label, &gateway, 1))
			isis_retry(sr->core, &sr->label_timer);
	}
}

/* Gives the adjacency the label that it had before a restart, if that is still possible. */
void isis_sr_restore_label(struct isis_sr *sr, struct isis_adj *adj, enum isis_family family,
			   u32 label)
{
	if (sr->config->on && in_srlb(sr, label) && !adj->label[family])
		adj->label[family] = label_claim(sr, adj,
						 &(struct isis_label_block){ label, label });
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
	isis_sr_schedule(sr);
}
