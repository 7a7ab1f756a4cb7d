// SPDX-License-Identifier: GPL-2.0
/* The part's life, and the attributes of the circuits. */
#include <linux/rtnetlink.h>

#include "core/memory.h"
#include "te/interas.h"

#define DAMPER_BURST	4
#define DAMPER_GAP_MS	5000

/* RFC 9346 4. If not now, then the damper's timer says when. */
bool isis_damper_allows(struct isis_core *core, struct isis_damper *damper)
{
	ktime_t now = core->loop.now;
	ktime_t wait = isis_bucket_take(&damper->bucket, now, DAMPER_BURST, DAMPER_GAP_MS);

	if (wait)
		isis_timer_set(&core->loop, &damper->timer, ktime_add(now, wait));
	else
		isis_timer_cancel(&core->loop, &damper->timer);
	return !wait;
}

/* Only what is being advertised is damped. */
void isis_te_circuit_advertise(struct isis_circuit *circuit)
{
	struct isis_te_circuit *link = circuit->te;
	struct isis_te *te = link->te;

	if (link->advertised_speed == link->speed &&
	    !memcmp(&link->advertised, &link->config, sizeof(link->config)))
		return;
	if (te->config->on && circuit->adjacency_count &&
	    !isis_damper_allows(te->core, &link->damper))
		return;
	memcpy(&link->advertised, &link->config, sizeof(link->config));
	link->advertised_speed = link->speed;
	te->changed(te->core);
}

static void circuit_due(struct isis_timer *timer)
{
	struct isis_te_circuit *link = container_of(timer, struct isis_te_circuit, damper.timer);

	isis_te_circuit_advertise(link->circuit);
}

int isis_te_circuit_add(struct isis_te *te, struct isis_circuit *circuit)
{
	circuit->te = kzalloc(sizeof(*circuit->te), ISIS_GFP);
	if (!circuit->te)
		return -ENOMEM;
	circuit->te->te = te;
	circuit->te->circuit = circuit;
	isis_timer_init(&circuit->te->damper.timer, circuit_due);
	return 0;
}

void isis_te_circuit_configure(struct isis_circuit *circuit, const struct isis_link_config *config)
{
	if (!memcmp(&circuit->te->config, config, sizeof(*config)))
		return;
	memcpy(&circuit->te->config, config, sizeof(*config));
	if (circuit->state == ISIS_INTERFACE_UP)
		isis_te_circuit_advertise(circuit);
}

void isis_te_circuit_del(struct isis_circuit *circuit)
{
	isis_timer_cancel(&circuit->core->loop, &circuit->te->damper.timer);
	kfree(circuit->te);
}

void isis_te_reconfigure(struct isis_te *te)
{
	struct isis_interas *interas;

	list_for_each_entry(interas, &te->interas, list)
		isis_interas_sync(interas);
	isis_te_watch_devices(te);
}

struct isis_te *isis_te_new(const struct isis_te_config *config, struct isis_circuits *circuits,
			    void (*changed)(struct isis_core *core))
{
	struct isis_te *te = kmalloc(sizeof(*te), ISIS_GFP);

	if (!te)
		return NULL;
	*te = (struct isis_te){ circuits->core, config, circuits, changed };
	INIT_LIST_HEAD(&te->interas);
	isis_te_watch_devices(te);
	return te;
}

/* Before the circuits stop. No request can add a link any more. */
void isis_te_stop(struct isis_te *te)
{
	struct isis_interas *interas, *next;

	if (list_empty(&te->interas))
		return;
	rtnl_lock();
	isis_loop_lock_under_rtnl(&te->core->loop);
	list_for_each_entry_safe(interas, next, &te->interas, list)
		isis_interas_del(interas);
	isis_loop_unlock(&te->core->loop);
	rtnl_unlock();
}

void isis_te_free(struct isis_te *te)
{
	kfree(te);
}

/* Whether the circuits on two devices have an SRLG in common, be TE on or off. */
bool isis_te_share_risk(const struct isis_te *te, int ifindex, int other)
{
	const struct isis_circuit *a = isis_circuit_on(te->circuits, ifindex);
	const struct isis_circuit *b = isis_circuit_on(te->circuits, other);
	u32 i, j;

	for (i = 0; a && b && i < a->te->config.srlg_count; i++)
		for (j = 0; j < b->te->config.srlg_count; j++)
			if (a->te->config.srlgs[i] == b->te->config.srlgs[j])
				return true;
	return false;
}
