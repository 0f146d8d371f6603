//! The public projects that sfl is tried on, and how one is taken from its clone.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::shell;

/// A repository on GitHub, at a commit.
pub struct PublicProject {
    pub repository: &'static str,
    pub commit: &'static str,
    /// What holds its Prolog programs, as Git takes paths. Empty for everything.
    pub parts: &'static [&'static str],
}

pub const PROJECTS: &[PublicProject] = &[
    project("Attempto/APE", "5f4d535", &[]),
    project("ClioPatria/ClioPatria", "5707698", &[]),
    project("friguzzi/aleph", "cc6ef27", &[]),
    project("friguzzi/cplint", "efd078e", &[]),
    project("exercism/prolog", "484175e", &[]),
    project("didoudiaz/gprolog", "5976ac5", &["src/Pl2Wam", "examples"]),
    project("mthom/scryer-prolog", "074ce83", &["src/lib"]),
    project("mndrix/list_util", "4821672", &[]),
    project("jamesnvc/lsp_server", "f67ded3", &[".", ":!test"]),
    project("metagol/metagol", "7b61799", &[]),
    project("SWI-Prolog/sCASP", "bae608e", &["prolog", "pack.pl"]),
    project("terminusdb/terminusdb", "a7ca3c8", &["src"]),
    project("aartikis/RTEC", "d7215f4", &[]),
    project("pvdabeel/portage-ng", "6b8bd3a", &[]),
    project("ciao-lang/lpdoc", "59f1eb2", &[]),
    project("fnogatz/plammar", "09d2b4d", &[]),
    project("lodgeit-labs/accounts-assessor", "e74a492", &[]),
    project("LogicalContracts/LogicalEnglish", "1b31805", &[]),
    project("JanWielemaker/openapi", "9b002ac", &[]),
    project("aarroyoc/djota", "5fc4147", &[]),
    project("kaldoran/prolog-game", "ab11ac4", &[]),
    project("anatcruz/FEUP-PLOG-PROJ", "263f822", &[]),
    project("rzese/trill", "1a8bcf8", &[]),
    project("kovvalsky/LangPro", "1466ff2", &[]),
    project("Anniepoo/weblog", "64ffb23", &[]),
    project("Blog-Core/blog-core", "354a79b", &[]),
    project("GeoffChurch/perfunctory_types", "158d3cc", &[]),
    project("INCATools/rdf_matcher", "ba5a462", &[]),
    project("JanWielemaker/ffi", "39f3430", &[]),
    project("CapelliC/bousi_pack", "73727cf", &[]),
    project("SWI-Prolog/plweb", "fce04cd", &[]),
    project("anthonyquizon/Caves-of-Golorp", "9275a5b", &[]),
    project("hargettp/prolog_lsp", "83d8c39", &[]),
    project("FredMesnard/cTI", "bf9c230", &[]),
    project("AmbientTea/latte-prolog-compiler", "e31066f", &[]),
    project("koromodako/INSA-4IF-Prolog-Abalone", "8592b20", &[]),
    project("AmiltonCabral/EasyMarket", "9d4f3cc", &[]),
    project("dragonwasrobot/learn-prolog-now-exercises", "76d2bcb", &[]),
    project("rendoir/feup-plog", "f257a70", &[]),
    project("DoStini/feup-prolog-proj", "09bb447", &[]),
    project("Aphostrophy/prolog-genshin", "0d04c5d", &[]),
    project("mthom/scryer-shen", "ab98bc1", &[]),
    project("bakaq/testing.pl", "1611b28", &[]),
    project("ciao-lang/deepfind", "690523b", &[]),
    project("Anniepoo/identity", "f67e2bd", &[]),
    project("CapelliC/thea2", "11c62a7", &[]),
    project("EricssonResearch/plasticsearch", "92b08c6", &[]),
    project("JanWielemaker/wsdl", "44ccdd9", &[]),
    project("ArnaudFadja/phil", "07265d2", &[]),
    project("NaohiroTamura/graphql", "622ddbb", &[]),
    project("SWI-PrologTeamLudumDare32/LudumDare", "d4d904d", &[]),
    project("fredericlepied/sbot", "21b41e8", &[]),
    project("jfcloutier/karma_agency", "aaa3c27", &[]),
    project("FancyOink/MG-LC-Parser-with-Semantic", "a98a862", &[]),
    project("DarkTilRisen/Patbot", "b3d09ce", &[]),
    project("DevSaraiva/IA", "4b3db5e", &[]),
    project("ArielXL/game-hive-board", "65a0a1d", &[]),
    project("kevroletin/art-of-prolog-tasks", "39f9325", &[]),
    project("antonioalmeida/feup-plog", "4b1623d", &[]),
    project("GonPedro/PFL_Proj", "08f848d", &[]),
    project("IMYELI/Tubes-Logkom-Farmer", "ccd93c5", &[]),
    project("jjtolton/quads", "c84a236", &[]),
    project("jasagredo/advent-of-prolog-2023", "d9fd52d", &[]),
    project("ciao-lang/concolic", "a8f5084", &[]),
    project("Anniepoo/plchatscript", "ab3d9d6", &[]),
    project("EricssonResearch/ldap4pl", "ea4fed4", &[]),
    project("INCATools/owl_patternizer", "fb57fcf", &[]),
    project("JanWielemaker/odf_sheet", "67b1fae", &[]),
    project("JameeKim/graphql_pl", "6e04e69", &[]),
    project("hargettp/aop", "f8cce84", &[]),
    project("SWI-Prolog/swish", "4fb6acb", &[]),
    project("JesseHarder/Lambda_Prolog", "9599c08", &[]),
    project("eugeneai/geobase", "bfa6c96", &[]),
    project("Gounzy/prolague", "476ae4a", &[]),
    project("ChrisBeddome/froogle", "9cce4bd", &[]),
    project("INSA-4IF-H4404-2013-2014/Connect-Four", "7b1d2ce", &[]),
    project("BrunoRRamos/Our-Hotel-Prolog", "663295b", &[]),
    project("MrEvildoom/312Scheduler", "ccfd6f6", &[]),
    project("daviddias99/feup-plog", "ba4d06d", &[]),
    project("Af0ns0836/Dropper", "946ef4c", &[]),
    project("CLoouis/TubesLogif", "011f7ee", &[]),
    project("jasagredo/advent-of-prolog-2024", "7f0418b", &[]),
    project("ciao-lang/tclp", "8cca35b", &[]),
    project("jjtolton/debug_indent", "9506115", &[]),
    project("Anniepoo/bvh_animation", "f828d57", &[]),
    project("GavinMendelGleason/fluid", "55e0116", &[]),
    project("INCATools/neoplasmer", "836593f", &[]),
    project("JanWielemaker/wordnet", "69a7104", &[]),
    project("MauroDiNuzzo/prolog-lambda-abstractions", "1796445", &[]),
    project("hargettp/log4p", "c6ba32f", &[]),
    project("coalp/coalp", "6160398", &[]),
    project("epeld/pl-chess", "346c77c", &[]),
    project("Gounzy/AlgorithmicEquivalence", "83b8261", &[]),
    project("b-arck/swiss-ssl-lawn", "8f0c9f1", &[]),
    project("adiva6/Abalone", "7ded12d", &[]),
    project("Dans24/SRCR-1", "4ff4fc5", &[]),
    project("DRIESASTER/prolog_chess", "30be45f", &[]),
    project("abarbieux/TIA-Prolog-Project", "d9771b7", &[]),
    project("beoliver/99-prolog-problems", "514a847", &[]),
    project("nunottlopes/feup-plog", "faaea54", &[]),
    project("DavidCastro21/PFL-1st-Project", "263e984", &[]),
    project("cyn-rus/lokom", "4c878cb", &[]),
    project("jjtolton/environment.pl", "bca72cf", &[]),
    project("ciao-lang/exfilter", "50ae996", &[]),
    project("Anniepoo/cutterselect", "ea7754c", &[]),
    project("CapelliC/dirtree", "6effca2", &[]),
    project("JanWielemaker/r_session", "b9b381a", &[]),
    project("JanWielemaker/space", "5ecde4e", &[]),
    project("GavinMendelGleason/transformer", "237f7ac", &[]),
    project("wouterbeek/prolog_library_collection", "bd4f5a6", &[]),
    project("Anniepoo/strangeloop", "aa1cc67", &[]),
    project("AbhijeetKrishnan/prolog-chess", "6f6e6f0", &[]),
    project("jfcloutier/karma_actors", "eb06d00", &[]),
    project("hsk/bulletpl", "193de67", &[]),
    project("fabioanh/delivery_planning", "828ebb3", &[]),
    project("BCommeine/prolog_chessengine", "424c6c3", &[]),
    project("Timost/IA02_AWALE", "e82b732", &[]),
    project("Gustavo-maia-gst/projeto-damas-prolog", "23951cd", &[]),
    project("lorenzo-stoakes/learn-prolog-now", "9fd55ab", &[]),
    project("luist18/feup-plog-proj1", "edc697e", &[]),
    project("allief876/GenshinSekai", "d13bde8", &[]),
    project("mjul/scryer-prolog-wasm-lab", "d66cda8", &[]),
    project("ciao-lang/ciaofmt", "287d4cc", &[]),
    project("DePierre/force_3", "6244f99", &[]),
    project("JanWielemaker/bio_db", "41b04c8", &[]),
    project("JanWielemaker/my-prolog-lib", "3864d42", &[]),
    project("JanWielemaker/oai", "29504c4", &[]),
    project("LuizFBR/Relational-CLPQ", "d2542c8", &[]),
    project("turibe/swi-prolog-z3", "95a7044", &[]),
    project("SWI-Prolog/pengines", "bb40caf", &[]),
    project("isabelwingen/prolog-analyzer", "c374440", &[]),
    project("epeld/java-pl", "f387b9a", &[]),
    project("flowpoint/prolog_genetic_programming", "e2a78d9", &[]),
    project("StanfordOSAcademySWIProlog/WebTeam", "fa03e63", &[]),
    project("AntonioG70/SRCR-TP2", "5056068", &[]),
    project("RoxaneGall/Othello_IA-Prolog-", "10f06e3", &[]),
    project("Alexx-Dari10/Proyecto-de-Prolog-Hive", "47f1ced", &[]),
    project("ArianyMacena/bug_crush_prolog", "0e8af89", &[]),
    project("FKD13/logprog-project", "4f70166", &[]),
    project("bmpj13/FEUP-PLOG01", "b6a0659", &[]),
    project("Diogoafg7/PFL", "b98bb8e", &[]),
    project("Hambinn/IF2121_K02_G10", "8fcc631", &[]),
    project("jjtolton/libscryer-clj", "f300840", &[]),
    project("ciao-lang/typeslib", "83c72b8", &[]),
];

pub const fn project(
    repository: &'static str,
    commit: &'static str,
    parts: &'static [&'static str],
) -> PublicProject {
    PublicProject {
        repository,
        commit,
        parts,
    }
}

impl PublicProject {
    /// The name of its clone.
    pub fn folder_name(&self) -> String {
        self.repository.replace('/', "+")
    }

    /// Writes its files to `folder`, from its clone in `checkouts`.
    pub fn export(&self, checkouts: &Path, folder: &Path) -> Result<()> {
        let clone = checkouts.join(self.folder_name());
        let git = |arguments: &[&str]| {
            let mut git = Command::new("git");
            git.arg("-C").arg(&clone).args(arguments).arg(self.commit);
            git
        };
        let listing = shell::output(&mut git(&["ls-tree", "-rzl"])).with_context(|| {
            let (clone, name, commit) = (clone.display(), self.repository, self.commit);
            format!("{clone} must be a clone of {name} that has the commit {commit}")
        })?;
        // A partial clone lists files whose contents it lacks.
        let absent = (listing.split('\0'))
            .filter_map(|row| {
                row.split_once('\t')
                    .filter(|(entry, _)| entry.ends_with("BAD"))
            })
            .map(|(_, path)| format!(":(exclude,literal){path}"));
        let archive = tempfile::NamedTempFile::new()?;
        let mut export = git(&["archive"]);
        export.arg("--").args(self.parts).args(absent);
        shell::output(export.stdout(archive.reopen()?))?;
        Ok(tar::Archive::new(archive).unpack(folder)?)
    }
}
