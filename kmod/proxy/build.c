// SPDX-License-Identifier: GPL-2.0
/* Bringing the Proxy LSP up to date in steps. enum isis_build_phase has the picture. */
#include "proxy/internal.h"

/* So long a change that comes in the middle of a round may put off the issue. */
#define PATIENCE_MS 200

static int adopt(struct isis_proxy *proxy)
{
	/* What the last leader had, and no member has. */
	if (!proxy->set.adopted)
		isis_lspset_sweep(&proxy->set, ISIS_SECTION_WIDE_PREFIX);
	return isis_lspset_adopt(&proxy->set) ? 0 : -ENOMEM;
}

static int update_summaries(struct isis_proxy *proxy)
{
	return isis_summaries_update(proxy->policy);
}

/* Each returns 1 if it has more for the next step, 0 if it is done, or -ENOMEM. */
static int (*const phases[ISIS_BUILD_DONE])(struct isis_proxy *proxy) = {
	[ISIS_BUILD_TAKE_OVER] = isis_description_take_over,
	[ISIS_BUILD_DESCRIBE] = isis_description_update,
	[ISIS_BUILD_SCAN] = isis_index_scan,
	[ISIS_BUILD_READ] = isis_index_read_lsps,
	[ISIS_BUILD_COMPONENTS] = isis_index_update_components,
	[ISIS_BUILD_SUMMARIES] = update_summaries,
	[ISIS_BUILD_READ_OWN] = isis_index_read_own,
	[ISIS_BUILD_ENTRIES] = isis_index_update_entries,
	[ISIS_BUILD_ADOPT] = adopt,
};

static bool has_work(const struct isis_proxy *proxy)
{
	return proxy->description_stale || !list_empty(&proxy->doubted) ||
	       isis_index_has_work(&proxy->index);
}

/*
 * A round that was overtaken may lack an entry that moved between two LSPs. With a
 * summary that came or went meanwhile, it may lack both that and its components.
 */
static bool needs_another_round(const struct isis_proxy *proxy)
{
	return proxy->index.ruled.pending ||
	       (has_work(proxy) && ktime_before(proxy->core->loop.now, proxy->issue_by));
}

static void build_step(struct isis_proxy *proxy)
{
	int more = 0;

	while (proxy->phase != ISIS_BUILD_DONE && !(more = phases[proxy->phase](proxy))) {
		proxy->phase++;
		if (proxy->phase == ISIS_BUILD_DONE && needs_another_round(proxy))
			proxy->phase = ISIS_BUILD_DESCRIBE;
	}
	if (more < 0)
		isis_retry(proxy->core, &proxy->build_timer);
	else if (more)
		isis_timer_soon(&proxy->core->loop, &proxy->build_timer);
}

void isis_build_due(struct isis_timer *timer)
{
	struct isis_proxy *proxy = container_of(timer, struct isis_proxy, build_timer);

	build_step(proxy);
	if (proxy->phase == ISIS_BUILD_DONE)
		proxy->set.issuer->due(proxy->core);
}

/* Has isis_proxy_issue() called, if there is something for it to begin. */
void isis_build_wake(struct isis_proxy *proxy)
{
	if (proxy->set.id && proxy->phase == ISIS_BUILD_IDLE && has_work(proxy))
		proxy->set.issuer->due(proxy->core);
}

/* Whenever our LSPs are issued. Returns 1 if anything went out, 0 if not, or -ENOMEM. */
int isis_proxy_issue(struct isis_proxy *proxy)
{
	int issued;

	if (!proxy->set.id)
		return 0;
	if (proxy->phase == ISIS_BUILD_IDLE && has_work(proxy)) {
		proxy->phase = ISIS_BUILD_TAKE_OVER;
		proxy->issue_by = ktime_add_ms(proxy->core->loop.now, PATIENCE_MS);
		build_step(proxy);
	}
	if (proxy->phase != ISIS_BUILD_IDLE && proxy->phase != ISIS_BUILD_DONE)
		return 0;
	/* A new key or MTU may have left the fragments less room since. */
	if (proxy->description_stale)
		isis_lspset_begin(&proxy->set, proxy->set.flags);
	issued = isis_lspset_issue(&proxy->set);
	proxy->omitted = proxy->set.waiting_count;
	if (issued < 0)
		return issued;
	proxy->phase = ISIS_BUILD_IDLE;
	isis_build_wake(proxy);
	return issued;
}

/* Forgets the Proxy LSP, and tells nobody. */
void isis_build_clear(struct isis_proxy *proxy)
{
	isis_timer_cancel(&proxy->core->loop, &proxy->build_timer);
	proxy->phase = ISIS_BUILD_IDLE;
	proxy->omitted = 0;
	isis_lspset_clear(&proxy->set);
	isis_description_abandon(proxy);
	isis_neighbors_clear(proxy);
	isis_index_clear(proxy);
}
