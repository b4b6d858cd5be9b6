//! The serde forms. Users keep such data, so every form here must open in every later release.

use std::fmt::Debug;

use invariate::{BetaBinomial, Gamma, Geometric, Hypergeometric, ZeroModified, prelude::*};
use serde::{Serialize, de::DeserializeOwned};

/// In a format that has names, and in one that goes by position.
fn assert_stored_as<T>(value: T, json: &str, bytes: &[&[u8]])
where
    T: Serialize + DeserializeOwned + PartialEq + Debug,
{
    assert_eq!(serde_json::to_string(&value).unwrap(), json);
    assert_eq!(serde_json::from_str::<T>(json).unwrap(), value);
    assert_eq!(postcard::to_allocvec(&value).unwrap(), bytes.concat());
    assert_eq!(postcard::from_bytes::<T>(&bytes.concat()).unwrap(), value);
}

const TENTH: &[u8] = &0.1f64.to_le_bytes();
const THREE: &[u8] = &3f64.to_le_bytes();

#[test]
fn laws_of_one_count_keep_their_forms() {
    let law = Binomial::new(u64::MAX, 0.1).unwrap();
    assert_stored_as(law, r#"{"n":18446744073709551615,"p":0.1}"#, &[&[255; 9], &[1], TENTH]);
    assert_stored_as(Poisson::new(0.1).unwrap(), r#"{"mean":0.1}"#, &[TENTH]);

    let law = NegativeBinomial::new(3.0, 0.1).unwrap();
    assert_stored_as(law, r#"{"with_probability":{"r":3.0,"p":0.1}}"#, &[&[0], THREE, TENTH]);
    let law = NegativeBinomial::with_mean(0.1, 3.0).unwrap();
    assert_stored_as(law, r#"{"with_mean":{"mean":0.1,"r":3.0}}"#, &[&[1], TENTH, THREE]);
    let law = NegativeBinomial::with_mean(0.1, f64::INFINITY).unwrap();
    assert_stored_as(law, r#"{"poisson_limit":{"mean":0.1}}"#, &[&[2], TENTH]);

    let law = Hypergeometric::new(9, 4, 3).unwrap();
    assert_stored_as(law, r#"{"population":9,"marked":4,"drawn":3}"#, &[&[9, 4, 3]]);
    assert_stored_as(Geometric::new(0.1).unwrap(), r#"{"p":0.1}"#, &[TENTH]);
    let law = BetaBinomial::new(9, 3.0, 0.1).unwrap();
    assert_stored_as(law, r#"{"n":9,"alpha":3.0,"beta":0.1}"#, &[&[9], THREE, TENTH]);
    assert_stored_as(
        Gamma::new(3.0, 0.1).unwrap(),
        r#"{"shape":3.0,"scale":0.1}"#,
        &[THREE, TENTH],
    );
    assert_refused::<Gamma>(r#"{"shape":-1,"scale":1}"#, "shape = -1.0");
}

#[test]
fn zero_modified_laws_keep_their_forms() {
    let inner = Poisson::new(3.0).unwrap();
    let json = r#"{"inflated":{"law":{"mean":3.0},"extra_zeros":0.1}}"#;
    assert_stored_as(ZeroModified::inflated(inner, 0.1).unwrap(), json, &[&[0], THREE, TENTH]);
    let json = r#"{"hurdle":{"law":{"mean":3.0},"zeros":0.1}}"#;
    assert_stored_as(ZeroModified::hurdle(inner, 0.1).unwrap(), json, &[&[1], THREE, TENTH]);
    let json = r#"{"hurdle":{"law":{"mean":3.0},"zeros":2}}"#;
    assert_refused::<ZeroModified<Poisson>>(json, "zeros = 2.0");
}

#[cfg(feature = "alloc")]
#[test]
fn joint_laws_and_tables_keep_their_forms() {
    use invariate::{Multinomial, MultivariateHypergeometric, Table};

    let law = Multinomial::new(7, &[3.0, 0.1]).unwrap();
    assert_stored_as(law, r#"{"n":7,"weights":[3.0,0.1]}"#, &[&[7, 2], THREE, TENTH]);
    let law = MultivariateHypergeometric::new(&[5, 6], 7).unwrap();
    assert_stored_as(law, r#"{"counts":[5,6],"drawn":7}"#, &[&[2, 5, 6, 7]]);
    assert_refused::<MultivariateHypergeometric>(r#"{"counts":[5],"drawn":7}"#, "drawn = 7");
    assert_stored_as(Table::new(Poisson::new(3.0).unwrap()), r#"{"mean":3.0}"#, &[THREE]);
    assert_refused::<Multinomial>(r#"{"n":7,"weights":[]}"#, "at least one weight");
    assert_refused::<Table<Poisson>>(r#"{"mean":-1}"#, "mean = -1.0");
}

fn assert_refused<T: DeserializeOwned + Debug>(json: &str, reason: &str) {
    let message = serde_json::from_str::<T>(json).unwrap_err().to_string();
    assert!(message.contains(reason), "{message}");
}

#[test]
fn bad_data_gives_an_error() {
    assert_refused::<Binomial>(r#"{"n":5,"p":1.5}"#, "p = 1.5");
    assert_refused::<Binomial>(r#"{"n":5}"#, "missing field `p`");
    assert_refused::<Poisson>(r#"{"mean":1e30}"#, "do not fit in u64");
    assert_refused::<Poisson>(r#"{"mean":3,"r":2}"#, "unknown field `r`");
    assert_refused::<NegativeBinomial>(r#"{"with_mean":{"mean":3,"r":0}}"#, "r = 0.0");
    assert_refused::<Hypergeometric>(r#"{"population":3,"marked":4,"drawn":0}"#, "marked = 4");
    assert_refused::<Geometric>(r#"{"p":0}"#, "p = 0.0");
    assert_refused::<BetaBinomial>(r#"{"n":3,"alpha":-1,"beta":1}"#, "alpha = -1.0");
    assert!(postcard::from_bytes::<Poisson>(&f64::NAN.to_le_bytes()).is_err());
}
