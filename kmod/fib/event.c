// SPDX-License-Identifier: GPL-2.0
/* Bounded queues of the kernel's messages, from any context to a work item. */
#include "core/memory.h"
#include "fib/internal.h"

#define EVENTS_MAX 65536

/* False if it is lost. */
bool isis_event_queue(struct isis_events *events, const struct isis_route_message *message)
{
	struct isis_event *event;

	if (atomic_read(&events->count) >= EVENTS_MAX)
		return false;
	event = kmalloc(sizeof(*event), ISIS_GFP_ATOMIC);
	if (!event)
		return false;
	event->message = *message;
	atomic_inc(&events->count);
	llist_add(&event->node, &events->list);
	return true;
}

/* All of them, the oldest first. The caller frees each. */
struct llist_node *isis_events_take(struct isis_events *events)
{
	if (llist_empty(&events->list))
		return NULL;
	atomic_set(&events->count, 0);
	return llist_reverse_order(llist_del_all(&events->list));
}

void isis_events_discard(struct isis_events *events)
{
	struct isis_event *event, *next;

	llist_for_each_entry_safe(event, next, isis_events_take(events), node)
		kfree(event);
}
