/* SPDX-License-Identifier: GPL-2.0 */
/* Tracepoints along the path of a change: frame, database, computation, FIB. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM isis

#if !defined(ISIS_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define ISIS_TRACE_H

#include <linux/tracepoint.h>

TRACE_EVENT(isis_pdu_in,
	    TP_PROTO(int ifindex, u8 type, u32 len),
	    TP_ARGS(ifindex, type, len),
	    TP_STRUCT__entry(__field(int, ifindex)
			     __field(u8, type)
			     __field(u32, len)),
	    TP_fast_assign(__entry->ifindex = ifindex;
			   __entry->type = type;
			   __entry->len = len;),
	    TP_printk("ifindex=%d type=%u len=%u", __entry->ifindex, __entry->type, __entry->len));

TRACE_EVENT(isis_pdu_drop,
	    TP_PROTO(int ifindex, u32 reason),
	    TP_ARGS(ifindex, reason),
	    TP_STRUCT__entry(__field(int, ifindex)
			     __field(u32, reason)),
	    TP_fast_assign(__entry->ifindex = ifindex;
			   __entry->reason = reason;),
	    TP_printk("ifindex=%d reason=%u", __entry->ifindex, __entry->reason));

TRACE_EVENT(isis_lsp_accepted,
	    TP_PROTO(u8 level, u64 id, u32 sequence, bool changed),
	    TP_ARGS(level, id, sequence, changed),
	    TP_STRUCT__entry(__field(u64, id)
			     __field(u32, sequence)
			     __field(u8, level)
			     __field(bool, changed)),
	    TP_fast_assign(__entry->id = id;
			   __entry->sequence = sequence;
			   __entry->level = level;
			   __entry->changed = changed;),
	    TP_printk("level=%u id=%016llx sequence=%u changed=%d", __entry->level, __entry->id,
		      __entry->sequence, __entry->changed));

TRACE_EVENT(isis_spf,
	    TP_PROTO(u8 level, u16 mt_id, u32 reached),
	    TP_ARGS(level, mt_id, reached),
	    TP_STRUCT__entry(__field(u32, reached)
			     __field(u16, mt_id)
			     __field(u8, level)),
	    TP_fast_assign(__entry->reached = reached;
			   __entry->mt_id = mt_id;
			   __entry->level = level;),
	    TP_printk("level=%u mt_id=%u reached=%u", __entry->level, __entry->mt_id,
		      __entry->reached));

TRACE_EVENT(isis_fib_batch,
	    TP_PROTO(u32 routes, u32 errors),
	    TP_ARGS(routes, errors),
	    TP_STRUCT__entry(__field(u32, routes)
			     __field(u32, errors)),
	    TP_fast_assign(__entry->routes = routes;
			   __entry->errors = errors;),
	    TP_printk("routes=%u errors=%u", __entry->routes, __entry->errors));

TRACE_EVENT(isis_fib_group,
	    TP_PROTO(u32 id, u32 paths, u32 routes, int error),
	    TP_ARGS(id, paths, routes, error),
	    TP_STRUCT__entry(__field(u32, id)
			     __field(u32, paths)
			     __field(u32, routes)
			     __field(int, error)),
	    TP_fast_assign(__entry->id = id;
			   __entry->paths = paths;
			   __entry->routes = routes;
			   __entry->error = error;),
	    TP_printk("id=%u paths=%u routes=%u error=%d", __entry->id, __entry->paths,
		      __entry->routes, __entry->error));

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH core
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
