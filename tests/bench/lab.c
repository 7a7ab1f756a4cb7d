// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <fcntl.h>
#include <net/if.h>
#include <netinet/in.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lab.h"
#include "lib/format.h"
#include "machine.h"

const char *const lab_devices[SIDES] = { "a", "b" };

struct isis_prefix lab_router_address(enum isis_family family, enum side side)
{
	if (family == ISIS_IPV4)
		return (struct isis_prefix){ family, { 192, 168, side, 1 }, 24 };
	return (struct isis_prefix){ family, { 0xfd, [7] = side, [15] = 1 }, 64 };
}

struct isis_prefix lab_next_hop(enum isis_family family, enum side side)
{
	if (family == ISIS_IPV4)
		return (struct isis_prefix){ family, { 192, 168, side, 2 }, 32 };
	return (struct isis_prefix){ family, { 0xfe, 0x80, [15] = 0xa + side }, 128 };
}

u64 lab_mac(enum side side)
{
	return 0x02000000000aULL + side;
}

static void enter(int netns)
{
	must(setns(netns, CLONE_NEWNET), "setns");
}

static int enter_new_netns(void)
{
	must(unshare(CLONE_NEWNET), "unshare");
	write_file("/proc/sys/net/ipv6/conf/default/accept_dad", "0");
	return must(open("/proc/self/ns/net", O_RDONLY | O_CLOEXEC), "/proc/self/ns/net");
}

pid_t lab_spawn(const struct lab *lab, const char *command)
{
	pid_t pid = must(fork(), "fork");

	if (pid)
		return pid;
	setpgid(0, 0);
	enter(lab->router_netns);
	/* Our standard output is for the report. */
	dup2(STDERR_FILENO, STDOUT_FILENO);
	dup2(must(open("/dev/null", O_RDONLY | O_CLOEXEC), "/dev/null"), STDIN_FILENO);
	execl("/bin/sh", "sh", "-c", command, NULL);
	_exit(127);
}

void lab_stop(pid_t group)
{
	kill(-group, SIGKILL);
	while (waitpid(-group, NULL, 0) > 0)
		;
}

/* A shell command in the router's namespace. */
bool lab_run(const struct lab *lab, const char *command)
{
	int status;

	must(waitpid(lab_spawn(lab, command), &status, 0), "waitpid");
	return !status;
}

static void wire(const struct lab *lab, enum side side)
{
	struct isis_prefix ipv4 = lab_router_address(ISIS_IPV4, side);
	struct isis_prefix ipv6 = lab_router_address(ISIS_IPV6, side);
	const char *name = lab_devices[side];
	char command[512];

	snprintf(command, sizeof(command),
		 "ip -batch - <<END\n"
		 "link add name %s up type veth "
		 "peer name %s netns %d address 02:00:00:00:00:%02x\n"
		 "address add %s dev %s\n"
		 "address add %s dev %s\n"
		 "END\n", name, name, getpid(), (u8)lab_mac(side), format_prefix(&ipv4).s, name,
		 format_prefix(&ipv6).s, name);
	if (!lab_run(lab, command))
		errx(EXIT_FAILURE, "cannot make link %s", name);
}

static void set_link(enum side side, bool up)
{
	int fd = must(socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0), "socket");
	struct ifreq request = { .ifr_flags = (short)(IFF_MULTICAST | (up ? IFF_UP : 0)) };

	snprintf(request.ifr_name, sizeof(request.ifr_name), "%s", lab_devices[side]);
	must(ioctl(fd, SIOCSIFFLAGS, &request), "SIOCSIFFLAGS");
	close(fd);
}

void lab_number_peers(void)
{
	int fd = must(socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0), "socket");
	struct sockaddr_in address = { AF_INET };
	struct ifreq request = {};
	enum side side;

	for (side = SIDE_A; side < SIDES; side++) {
		snprintf(request.ifr_name, sizeof(request.ifr_name), "%s", lab_devices[side]);
		memcpy(&address.sin_addr, lab_next_hop(ISIS_IPV4, side).addr,
		       sizeof(address.sin_addr));
		memcpy(&request.ifr_addr, &address, sizeof(address));
		must(ioctl(fd, SIOCSIFADDR, &request), "SIOCSIFADDR");
	}
	close(fd);
}

/* The router's end loses its carrier. */
void lab_cut(enum side side)
{
	set_link(side, false);
}

void lab_open(struct lab *lab)
{
	enum side side;

	*lab = (struct lab){ .router_netns = enter_new_netns() };
	write_file("/proc/sys/net/ipv4/ip_forward", "1");
	write_file("/proc/sys/net/ipv6/conf/all/forwarding", "1");
	lab->our_netns = enter_new_netns();

	for (side = SIDE_A; side < SIDES; side++) {
		wire(lab, side);
		set_link(side, true);
		enter(lab->router_netns);
		lab->router_ifindex[side] = if_nametoindex(lab_devices[side]);
		enter(lab->our_netns);
	}
}

int lab_router_socket(const struct lab *lab, int domain, int type, int protocol)
{
	int fd;

	enter(lab->router_netns);
	fd = must(socket(domain, type | SOCK_CLOEXEC, protocol), "socket");
	enter(lab->our_netns);
	return fd;
}

/* The command may end, or stay and have children. */
void lab_start_router(struct lab *lab, const char *command)
{
	must(prctl(PR_SET_CHILD_SUBREAPER, 1), "prctl");
	lab->router = lab_spawn(lab, command);
}

bool lab_router_failed(const struct lab *lab)
{
	siginfo_t info = {};

	/* It stays a zombie, so that its ID is still ours when we signal the group. */
	waitid(P_PID, lab->router, &info, WEXITED | WNOHANG | WNOWAIT);
	return info.si_pid && info.si_status;
}

/* The namespaces go, and a router in the kernel with them, once we have entered another. */
void lab_close(struct lab *lab)
{
	if (lab->router)
		lab_stop(lab->router);
	close(lab->router_netns);
	close(lab->our_netns);
}
