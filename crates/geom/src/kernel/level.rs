/// An instruction set that this machine has.
#[derive(Clone, Copy, Debug)]
pub struct Level {
    pub(super) token: fearless_simd::Level,
    name: &'static str,
}

impl Level {
    /// The widest one.
    pub fn best() -> Self {
        Self::each().next().unwrap_or(Self { token: fearless_simd::Level::new(), name: "portable" })
    }

    /// All of them, widest first.
    pub fn available() -> Vec<Self> {
        let levels: Vec<_> = Self::each().collect();
        if levels.is_empty() { vec![Self::best()] } else { levels }
    }

    /// Its name in lower case.
    pub fn name(self) -> &'static str {
        self.name
    }

    fn each() -> impl Iterator<Item = Self> {
        use fearless_simd::Level as Token;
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
            (detected.is_fallback().then_some(detected), "portable"),
        ];
        levels.into_iter().filter_map(|(token, name)| Some(Self { token: token?, name }))
    }
}
