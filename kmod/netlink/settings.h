/* SPDX-License-Identifier: GPL-2.0 */
/* The settings that a new object starts with. */
#ifndef ISIS_NETLINK_SETTINGS_H
#define ISIS_NETLINK_SETTINGS_H

struct isis_interas_config;
struct isis_circuit_config;
struct isis_config;

void isis_config_init(struct isis_config *config, const char *vrf);
void isis_circuit_config_init(struct isis_circuit_config *config);
void isis_interas_config_init(struct isis_interas_config *config);

#endif
