package org.retromount.chain;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.retromount.volume.Limits;
import org.retromount.volume.VolumeException;

class CensusTest {
  @Test
  void noDirectoryIsMadeThatWouldKeepTheVolumeFromOpening() throws VolumeException {
    Census census = new Census();
    for (int i = 0; i < Limits.DIRECTORIES; i++) {
      census.found(true);
    }
    census.requireRoom(false);
    assertThatThrownBy(() -> census.requireRoom(true)).hasMessageContaining("directories; delete");
    census.removed(true);
    census.requireRoom(true);
  }
}
