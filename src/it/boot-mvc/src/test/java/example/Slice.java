package example;

import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import dev.certrealm.testing.PkiMockMvc;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.web.servlet.MockMvc;

/** The web layer alone, where one of the realms has an {@code ssl-bundle}. */
abstract class Slice {
  @Test
  void sliceHasTheRealmsAndTheDefaultChain(@Autowired MockMvc mvc) throws Exception {
    mvc.perform(get("/admin").with(PkiMockMvc.user("alice", "admin")))
        .andExpect(content().string("welcome"));
    mvc.perform(get("/admin").with(PkiMockMvc.user("bob"))).andExpect(status().isForbidden());
    mvc.perform(get("/admin")).andExpect(status().isUnauthorized());
  }
}
