if(TARGET cloak_plot)
  cloak_add_test(plot LIBRARIES cloak_plot)
endif()
