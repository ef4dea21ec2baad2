//! An LTE-M cell that bars devices by their coverage level (TS 36.523-1 9.2.1.1.27b), built from typed
//! messages, and its verdicts: `cargo run --features lte-messages --example typed_messages`.

use std::time::Duration;

use cellbar::typed::lte::*;
use cellbar::typed::rasn::types::FixedBitString;
use cellbar::{Attempt, Channel, Frame, Monitor, Outcome, Profile, Request};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let profile: Profile = "hplmn = '001-01'\naccess_classes = [3]\nnas.eab = true".parse()?;
    let mut request = Request::new(Attempt::Attach);
    request.rsrp = Some(-102.0);

    let block = |sib| SystemInformation::new(vec![sib]).to_frame().map(bandwidth_reduced);
    let steps = [
        (0, bandwidth_reduced(sib1().to_frame()?), None),
        (0, block(Sib::Sib2(Box::new(sib2())))?, None),
        // -102 dBm is below the second threshold, and above the third.
        (0, block(sib14(BarringPerRSRP::thresh2))?, Some(Outcome::Barred)),
        (60, eab_paging().to_frame()?, Some(Outcome::Unknown)),
        (62, block(sib14(BarringPerRSRP::thresh3))?, Some(Outcome::Allowed)),
    ];
    let mut monitor = Monitor::new();
    for (seconds, frame, expected) in steps {
        println!("@{seconds} {} {}", frame.channel, hex::encode(&frame.bytes));
        monitor.feed(frame.at(Duration::from_secs(seconds)))?;
        if let Some(expected) = expected {
            let verdict = monitor.check(&profile, &request);
            println!("# attach is {}", verdict.answer);
            assert_eq!(verdict.answer.outcome, expected);
        }
    }
    Ok(())
}

fn bandwidth_reduced(mut frame: Frame) -> Frame {
    frame.channel = Channel::LteBcchDlSchBr;
    frame
}

fn sib14(threshold: BarringPerRSRP) -> Sib {
    let mut sib14 = SystemInformationBlockType14R11::new(None, None);
    sib14.ext_group_eab_per_rsrp_r15 =
        Some(SystemInformationBlockType14R11ExtGroupEabPerRSRPR15::new(Some(threshold)));
    Sib::Sib14(sib14)
}

/// A paging with `eab-ParamModification`, which voids the stored SIB14.
fn eab_paging() -> Paging {
    let v1130 = PagingV1130IEs::new(Some(Flag::R_true), None);
    let v920 = PagingV920IEs::new(None, Some(v1130));
    Paging::new(None, None, None, Some(PagingV890IEs::new(None, Some(v920))))
}

/// Cell 0x101 of 001-01, which schedules SIB14. Normal coverage ends at -96 dBm.
fn sib1() -> SystemInformationBlockType1 {
    let digits = |digits: &[u8]| digits.iter().copied().map(MCCMNCDigit).collect();
    let plmn = PLMNIdentity::new(Some(MCC(digits(&[0, 0, 1]))), MNC(digits(&[0, 1])));
    let access = SystemInformationBlockType1CellAccessRelatedInfo::new(
        PLMNIdentityList(vec![PLMNIdentityInfo::new(plmn, CellReservation::notReserved)]),
        TrackingAreaCode(bits(1)),
        CellIdentity(bits(0x101)),
        CellBarred::notBarred,
        IntraFreqReselection::allowed,
        false,
        None,
    );
    let schedule =
        SchedulingInfo::new(SIPeriodicityR12::rf16, SIBMappingInfo(vec![SIBType::sibType14_v1130]));
    SystemInformationBlockType1::new(
        access,
        SystemInformationBlockType1CellSelectionInfo::new(QRxLevMin(-48), None),
        None,
        FreqBandIndicator(20),
        SchedulingInfoList(vec![schedule]),
        None,
        SystemInformationBlockType1SiWindowLength::ms20,
        0,
        Some(enhanced_coverage()),
    )
}

/// SIB1's chain of extensions up to Release 13, which lets enhanced coverage reach to -140 dBm.
fn enhanced_coverage() -> SystemInformationBlockType1V890IEs {
    let selection = CellSelectionInfoCER13::new(QRxLevMin(-70), None);
    let access = BandwidthReducedAccessRelatedInfo::new(
        BandwidthReducedAccessRelatedInfoSiWindowLengthBRR13::ms200,
        BandwidthReducedAccessRelatedInfoSiRepetitionPatternR13::every8thRF,
        None,
        None,
        None,
        3,
        OnOff::off,
        None,
        None,
    );
    let v1310 =
        SystemInformationBlockType1V1310IEs::new(None, None, Some(selection), Some(access), None);
    let category_0 = SystemInformationBlockType1V1250IEsCellAccessRelatedInfoV1250::new(None);
    let v1250 = SystemInformationBlockType1V1250IEs::new(category_0, None, None, Some(v1310));
    let v1130 = SystemInformationBlockType1V1130IEs::new(None, None, Some(v1250));
    let v920 = SystemInformationBlockType1V920IEs::new(None, None, Some(v1130));
    SystemInformationBlockType1V890IEs::new(None, Some(v920))
}

/// A number as a string of `N` bits.
fn bits<const N: usize>(number: u32) -> FixedBitString<N> {
    let mut bits = FixedBitString::<N>::ZERO;
    (0..N).for_each(|place| bits.set(place, number >> (N - 1 - place) & 1 == 1));
    bits
}

/// A SIB2 whose coverage levels begin at -92, -99 and -107 dBm.
fn sib2() -> SystemInformationBlockType2 {
    use PRACHParametersCER13NumRepetitionPerPreambleAttemptR13::{n1, n4, n8, n16};
    let level = |repetitions| {
        let narrowbands = ResponseNarrowbands(vec![NarrowbandNumber(1)]);
        PRACHParametersCER13::new(
            3,
            2,
            None,
            None,
            repetitions,
            narrowbands,
            MPDCCHRepetitions::r8,
            OnOff::off,
        )
    };
    let thresholds = RSRPThresholdsPrachInfoListR13([49, 42, 34].map(RSRPRange).into());
    let levels = PRACHParametersListCER13([n1, n4, n8, n16].map(level).into());
    let prach = PRACHConfigSIBV1310::new(thresholds, None, None, levels);
    let mut resources = radio_resources();
    resources.ext_group_bcch_config_v1310 =
        Some(RadioResourceConfigCommonSIBExtGroupBcchConfigV1310::new(
            None,
            None,
            None,
            None,
            None,
            Some(prach),
            None,
        ));
    let timers = UETimersAndConstants::new(
        AnswerTimer::ms1000,
        AnswerTimer::ms1000,
        UETimersAndConstantsT310::ms1000,
        UETimersAndConstantsN310::n1,
        UETimersAndConstantsT311::ms10000,
        UETimersAndConstantsN311::n1,
    );
    let uplink =
        SystemInformationBlockType2FreqInfo::new(None, None, AdditionalSpectrumEmission(1));
    SystemInformationBlockType2::new(
        None,
        resources,
        timers,
        uplink,
        None,
        TimeAlignmentTimer::infinity,
    )
}

/// Ordinary radio settings. SIB2 must have them, and none bears on access.
fn radio_resources() -> RadioResourceConfigCommonSIB {
    let random_access = RACHConfigCommon::new(
        RACHConfigCommonPreambleInfo::new(
            RACHConfigCommonPreambleInfoNumberOfRAPreambles::n52,
            None,
        ),
        PowerRampingParameters::new(
            PowerRampingParametersPowerRampingStep::dB2,
            PowerRampingParametersPreambleInitialReceivedTargetPower::dBm_104,
        ),
        RACHConfigCommonRaSupervisionInfo::new(
            PreambleTransMax::n6,
            RACHConfigCommonRaSupervisionInfoRaResponseWindowSize::sf10,
            RACHConfigCommonRaSupervisionInfoMacContentionResolutionTimer::sf48,
        ),
        4,
    );
    let shared_uplink = PUSCHConfigCommon::new(
        PUSCHConfigCommonPuschConfigBasic::new(
            1,
            PUSCHConfigCommonPuschConfigBasicHoppingMode::interSubFrame,
            4,
            false,
        ),
        PUSCHConfigCommonUlReferenceSignalsPUSCH::new(true, 0, false, 0),
    );
    let power_offsets = UplinkPowerControlCommonDeltaFListPUCCH::new(
        DeltaFAroundZero::deltaF0,
        UplinkPowerControlCommonDeltaFListPUCCHDeltaFPUCCHFormat1b::deltaF3,
        UplinkPowerControlCommonDeltaFListPUCCHDeltaFPUCCHFormat2::deltaF0,
        DeltaFAroundZero::deltaF0,
        DeltaFAroundZero::deltaF0,
    );
    RadioResourceConfigCommonSIB::new(
        random_access,
        BCCHConfig::new(BCCHConfigModificationPeriodCoeff::n4),
        PCCHConfig::new(PCCHConfigDefaultPagingCycle::rf128, PCCHConfigNB::oneT),
        PRACHConfigSIB::new(22, PRACHConfigSIBPrachConfigInfo::new(3, false, 5, 2)),
        PDSCHConfigCommon::new(18, 1),
        shared_uplink,
        PUCCHConfigCommon::new(PUCCHConfigCommonDeltaPUCCHShift::ds2, 2, 6, 0),
        SoundingRSULConfigCommon::release(()),
        UplinkPowerControlCommon::new(-85, AlphaR12::al08, -117, power_offsets, 4),
        RadioResourceConfigCommonSIBUlCyclicPrefixLength::len1,
    )
}
