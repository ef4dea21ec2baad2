//! The names of the timers that hold a device back.

use crate::base::text::keywords;

keywords! {
    /// A timer that bars some attempts while it runs.
    #[non_exhaustive]
    pub enum Timer as "timer" {
        /// LTE and NR: the wait time of a reject.
        T302 = "T302",
        /// LTE: the back-off after data was barred.
        T303 = "T303",
        /// LTE: the back-off after signalling was barred.
        T305 = "T305",
        /// LTE: the back-off after CS fallback was barred.
        T306 = "T306",
        /// LTE: the back-off after an ACDC bar.
        T308 = "T308",
        /// LTE and NB-IoT on a 5G core: the back-off of the attempt's access category.
        T309 = "T309",
        /// NR: the back-off of the attempt's access category.
        T390 = "T390",
        /// LTE: the back-off after SSAC refused a video call.
        Tx = "Tx",
        /// LTE: the back-off after SSAC refused a voice call.
        Ty = "Ty",
        /// UTRAN: the wait time of a reject.
        WaitTime = "wait-time",
        /// GERAN: the wait indication of a rejected RR connection.
        T3122 = "T3122",
        /// GERAN: the wait indication of a rejected packet access.
        T3142 = "T3142",
        /// GERAN: the back-off after an implicit reject in the CS domain.
        T3234 = "T3234",
        /// GERAN: the back-off after an implicit reject in the PS domain.
        T3236 = "T3236",
        /// The back-off in the CS domain, after congestion or an extended wait time.
        T3246 = "T3246",
        /// The back-off in the PS domain, after congestion or an extended wait time.
        T3346 = "T3346",
        /// The back-off for data over the control plane.
        T3448 = "T3448",
    }
}
