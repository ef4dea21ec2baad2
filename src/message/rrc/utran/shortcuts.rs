//! The ways down the chains of non-critical extensions, whose links UTRAN names one by one.

use super::view::*;

impl<'a> MasterInformationBlock<'a> {
    pub(crate) fn v690(self) -> MasterInformationBlockV690ext<'a> {
        self.v690_non_critical_extensions().master_information_block_v690ext()
    }

    pub(crate) fn v860(self) -> MasterInformationBlockV860extIEs<'a> {
        self.v690_non_critical_extensions()
            .v6b0_non_critical_extensions()
            .v860_non_critical_extensions()
            .master_information_block_v860ext()
    }

    pub(crate) fn vc50(self) -> MasterInformationBlockVc50extIEs<'a> {
        self.v690_non_critical_extensions()
            .v6b0_non_critical_extensions()
            .v860_non_critical_extensions()
            .vc50_non_critical_extensions()
            .master_information_block_vc50ext()
    }
}

impl<'a> SysInfoType3<'a> {
    pub(crate) fn v670(self) -> SysInfoType3V670ext<'a> {
        self.v670_onwards().sys_info_type3_v670ext()
    }

    pub(crate) fn v770(self) -> SysInfoType3V770extIEs<'a> {
        self.v670_onwards().v770_non_critical_extension().sys_info_type3_v770ext()
    }

    pub(crate) fn v830(self) -> SysInfoType3V830extIEs<'a> {
        self.v830_onwards().sys_info_type3_v830ext()
    }

    pub(crate) fn v860(self) -> SysInfoType3V860extIEs<'a> {
        self.v830_onwards().v860_non_critical_extension().sys_info_type3_v860ext()
    }

    pub(crate) fn v870(self) -> SysInfoType3V870extIEs<'a> {
        self.v830_onwards()
            .v860_non_critical_extension()
            .v870_non_critical_extension()
            .sys_info_type3_v870ext()
    }

    pub(crate) fn v920(self) -> SysInfoType3V920extIEs<'a> {
        self.v830_onwards()
            .v860_non_critical_extension()
            .v870_non_critical_extension()
            .v900_non_critical_extension()
            .sys_info_type3_v920ext()
    }

    fn v670_onwards(self) -> SysInfoType3FromV670<'a> {
        self.v4b0_non_critical_extensions()
            .v590_non_critical_extension()
            .v5c0_noncritical_extension()
            .v670_non_critical_extension()
    }

    fn v830_onwards(self) -> SysInfoType3FromV830<'a> {
        self.v670_onwards().v770_non_critical_extension().v830_non_critical_extension()
    }
}
