use imago_core::{Claim, VoicePool};

#[test]
fn released_voices_give_way_before_held_ones_and_older_before_newer() {
    let mut pool = VoicePool::<6>::default();
    let drone = pool.reserve().slot;
    let [first, second, third] = [(); 3].map(|()| pool.claim(3).slot);
    pool.release(third);
    assert_eq!(pool.claim(3), Claim { slot: 4, taken_over: false });
    assert!(pool.is_fading(third) && pool.is_held(first));
    pool.claim(3);
    assert!(pool.is_fading(first) && pool.is_held(second) && !pool.is_fading(drone));
    assert_eq!(pool.claim(3), Claim { slot: third, taken_over: true });
    pool.free(first);
    assert_eq!(pool.claim(16), Claim { slot: first, taken_over: false });
}
