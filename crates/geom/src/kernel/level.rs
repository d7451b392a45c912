use std::sync::LazyLock;

/// The environment variable that caps the level.
const CAP: &str = "GIRDLE_SIMD";

/// Every level's name, widest first. NEON is as wide as SSE, and no machine has both.
const NAMES: [&str; 6] = ["avx512", "avx2", "neon", "sse4.2", "sse2", "portable"];

/// An instruction set that this machine has.
#[derive(Clone, Copy, Debug)]
pub struct Level {
    pub(super) token: fearless_simd::Level,
    name: &'static str,
}

impl Level {
    /// The widest one that `GIRDLE_SIMD` allows.
    ///
    /// # Errors
    /// The variable's value, if it names no level.
    pub fn chosen() -> Result<Self, &'static str> {
        static CHOSEN: LazyLock<Result<Level, String>> = LazyLock::new(|| {
            let cap = std::env::var_os(CAP).unwrap_or_default().to_string_lossy().into_owned();
            Level::up_to(&cap).ok_or(cap)
        });
        CHOSEN.as_ref().copied().map_err(String::as_str)
    }

    /// The widest one that is no wider than the one named. No name is no cap.
    pub fn up_to(name: &str) -> Option<Self> {
        let name = name.trim();
        let first = NAMES.iter().position(|known| name.is_empty() || known.eq_ignore_ascii_case(name))?;
        Self::available().into_iter().find(|level| NAMES[first..].contains(&level.name))
    }

    /// Its name in lower case.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// All of them, widest first.
    pub fn available() -> Vec<Self> {
        use fearless_simd::Level as Token;
        #[allow(unused_variables, reason = "some targets have only the portable level")]
        let detected = Token::new();
        let levels: [(Option<Token>, _); _] = [
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            (detected.as_avx512().map(Token::Avx512), "avx512"),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            (detected.as_avx2().map(Token::Avx2), "avx2"),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            (detected.as_sse4_2().map(Token::Sse4_2), "sse4.2"),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            (detected.as_sse2().map(Token::Sse2), "sse2"),
            #[cfg(target_arch = "aarch64")]
            (detected.as_neon().map(Token::Neon), "neon"),
            (Some(Token::fallback()), "portable"),
        ];
        levels.into_iter().filter_map(|(token, name)| Some(Self { token: token?, name })).collect()
    }
}
